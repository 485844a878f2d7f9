export { importSubscribers } from './import.ts';
export { addKey, endKey } from './keys.ts';
export { listApps } from './list.ts';
export { removeAppFurther } from './remove.ts';
