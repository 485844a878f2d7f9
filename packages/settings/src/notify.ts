import type { Schema } from './setting.ts';
import * as v from './values.ts';

/** The settings of notify. */
export const notify = {
  notifyUrl: {
    value: v.baseUrl,
    otherwise: 'the public URL',
    help: "Where apps and their users' browsers reach notify",
  },
  historyDays: {
    value: v.integer(1, 3_650, 'days'),
    default: '30',
    help: 'How long a notification and its deliveries are kept after the last has left',
  },
} satisfies Schema;
