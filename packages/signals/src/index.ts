export { Hangups, onStopSignals } from './signals.ts';
