/** Milliseconds by the one clock that all processes of a machine share. */
export const machineTime = () => Number(process.hrtime.bigint()) / 1e6;

/** The same moment as this process's `performance.now()`. */
export const localTime = (time) => time - machineTime() + performance.now();
