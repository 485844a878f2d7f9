/** Why this page cannot have Web Push, if it cannot. */
export function obstacle(): 'insecure_context' | 'needs_home_screen' | 'unsupported' | undefined {
  if (!isSecureContext) return 'insecure_context';
  if ('serviceWorker' in navigator && 'PushManager' in window && 'Notification' in window) {
    return undefined;
  }
  // An iPad calls itself a Macintosh, and no Mac has a touch screen.
  const isApplePhone =
    /iPhone|iPad|Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints;
  const isOnHomeScreen = 'standalone' in navigator && navigator.standalone;
  return isApplePhone && !isOnHomeScreen ? 'needs_home_screen' : 'unsupported';
}

/** A browser that cannot tell is taken to be in one. */
export function isInClick(): boolean {
  const { userActivation } = navigator as Partial<Navigator>;
  return userActivation?.isActive ?? true;
}
