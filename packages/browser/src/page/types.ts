export type Status =
  /** This browser has no Web Push, or the page is not a secure context. */
  | 'unsupported'
  /** On an iPhone or iPad, the site must first be added to the Home Screen. */
  | 'needs-home-screen'
  | 'not-asked'
  /** Only the user can change this, in the browser's settings. */
  | 'denied'
  /** Permission is given, and Belfry has no subscription of this browser. */
  | 'off'
  | 'on';

export interface WorkerOption {
  /** The URL of the site's service worker, or its registration. */
  worker?: string | URL | ServiceWorkerRegistration;
}

export interface EnableOptions extends WorkerOption {
  /** Where Belfry is, such as `https://push.example.org`. */
  url: string | URL;
  /**
   * The user's token, or a function that fetches it. The function is called after permission has
   * been asked, so its wait does not cost the click.
   */
  token: string | (() => string | Promise<string>);
  /** How long each step may take, except the user's answer. 20,000 unless given. */
  timeoutMs?: number;
}
