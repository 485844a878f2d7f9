import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import dbus from '@homebridge/dbus-native';
import { Child } from '../support/child.ts';
import { onRelease, scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const name = 'org.freedesktop.Notifications';
const path = '/org/freedesktop/Notifications';
const methods = {
  GetCapabilities: ['', 'as'],
  GetServerInformation: ['', 'ssss'],
  Notify: ['susssasa{sv}i', 'u'],
  CloseNotification: ['u', ''],
};

/**
 * The notification area of a Linux desktop, on a bus of its own. It sees what a browser really
 * shows, and its click is one that lets a worker open a window.
 */
export class Desktop {
  /** Each time that something was shown: `{ id, title, body }`. A replacement has the same id. */
  shown = [];
  /** The ids of what is still there. */
  open = new Set();
  #bus;

  static async start() {
    const desktop = new Desktop();
    await desktop.#serve(await startBus());
    return desktop;
  }

  titled(title) {
    return this.shown.filter((one) => one.title === title);
  }

  shows(title) {
    return until(() => this.titled(title)[0], `the notification "${title}"`, 60_000);
  }

  click({ id }) {
    this.#bus.sendSignal(path, name, 'ActionInvoked', 'us', [id, 'default']);
  }

  dismiss({ id }) {
    this.open.delete(id);
    this.#bus.sendSignal(path, name, 'NotificationClosed', 'uu', [id, 2]);
  }

  async #serve(busAddress) {
    this.env = { DBUS_SESSION_BUS_ADDRESS: busAddress };
    const bus = (this.#bus = dbus.sessionBus({ busAddress, authMethods: ['EXTERNAL'] }));
    onRelease(() => bus.connection.end());
    const server = {
      GetCapabilities: () => ['actions', 'body'],
      GetServerInformation: () => ['Desktop', 'Belfry', '1', '1.2'],
      Notify: (app, replaced, icon, title, body) => {
        const id = replaced || this.shown.length + 1;
        this.shown.push({ id, title, body });
        this.open.add(id);
        return id;
      },
      CloseNotification: (id) => this.dismiss({ id }),
    };
    bus.exportInterface(server, path, { name, methods });
    await promisify(bus.requestName).call(bus, name, 0);
  }
}

/** It starts no services, as the machine's own configuration would. */
async function startBus() {
  const folder = scratchFolder();
  const config = `<busconfig>
    <listen>unix:path=${folder}/bus</listen>
    <policy context="default">
      <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
    </policy>
  </busconfig>`;
  writeFileSync(join(folder, 'bus.conf'), config);
  const args = [`--config-file=${folder}/bus.conf`, '--nofork', '--print-address'];
  const [address] = await new Child('dbus-daemon', args).printed(/^unix:[^,]+(?=,)/m);
  return address;
}
