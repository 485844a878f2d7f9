import { watchApps } from './apps.ts';
import { watchCluster } from './cluster.ts';
import { mountConnect } from './connect.ts';
import { DeviceDetail } from './device-detail.ts';
import { DeviceList } from './device-list.ts';
import { byId } from './dom.ts';
import { offerThemes } from './theme.ts';
import { TrialPanel } from './trial-panel.ts';

function main(): void {
  offerThemes(byId('theme', HTMLSelectElement));
  const trial = new TrialPanel();
  const showConnect = mountConnect();
  const detail = new DeviceDetail();
  const devices = new DeviceList((id) => detail.open(id));
  watchApps();
  watchCluster((overview) => {
    trial.askForToken(overview.needsToken);
    showConnect(overview);
    devices.offerNodes(overview.nodes.map(({ name }) => name));
  });
}

main();
