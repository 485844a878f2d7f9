/**
 * The files of `packages/store/schema`. `holds` names tables, views, functions, sequences and
 * types, and `*` in a name stands for any text. A whole name goes before a pattern. An index goes
 * with its table, and a trigger with its function.
 */
export const subjects = {
  subscriptions: {
    about: 'Devices, their subscriptions, and the invitations that admit them',
    holds: 'sets subscriptions invitations subscribe subscribe_batch unsubscribe unsubscribe_step',
  },
  messages: {
    about: 'Messages and receipts: accepting, acknowledging and finishing',
    holds: 'messages receipts receipt_* accept accept_* acknowledge* finish finish_batch hex',
  },
  repair: {
    about: 'The rounds of repair, and the removals that they signal',
    holds: 'repair removals recent_removals keep_removals',
  },
  shares: {
    about: 'The tallies of what each holder has stored',
    holds: 'tallies tally_* last_fold unfolded fold_* holder_key inherit_holder release_sets',
  },
  'dav-push': {
    about: 'Topics, their subscribers, and the fan-out of changes',
    holds: `gateway_identity topic_* notifications relay_claims collection_marks turn_of in_both
      merge_changes queue_changes spread_changes subscribe_to_topics* claim_relayed_topics
      destination_of line_up_notification`,
  },
  bridge: {
    about: 'Devices that are reached through APNs or FCM, and their queue',
    holds: `bridge_* *_bridge *_bridge_queue *_handovers next_to_hand_over lease_devices
      notice_devices line_up_device keep_in_use`,
  },
  'notify-users': {
    about: 'The apps of notify, with their keys, subscriptions and tags',
    holds: `notify_apps notify_keys notify_subscriptions notify_tags notify_lock_* notify_hold_app
      notify_subscribe notify_unsubscribe notify_set_tags notify_erase_user`,
  },
  'notify-sending': {
    about: 'Notifications and their deliveries',
    holds: `notify_notifications notify_recipients notify_deliveries notify_end_*
      notify_has_* notify_close notify_next_users notify_expand notify_step notify_advance
      notify_accept notify_cancel notify_is_leased notify_replace_older notify_forget`,
  },
  'notify-answers': {
    about: 'Leasing deliveries, and what answers, reports and receipts make of them',
    holds: `notify_lease notify_state_without_push notify_remove_dead notify_settle notify_report
      notify_take_receipts`,
  },
  'notify-webhooks': {
    about: 'Webhooks, and the events that wait for them',
    holds:
      'notify_webhooks notify_events store_notify_events settle_notify_events tally_notify_events',
  },
  'notify-counts': {
    about: "The counts of deliveries by state, and notify's bytes in the tallies",
    holds: 'notify_count_changes notify_*_sums notify_*_counts count_notify_*',
  },
  broadcasts: {
    about: 'The versions that every WebSocket can follow',
    holds: 'broadcasts broadcast_lease set_broadcast take_broadcasts',
  },
  tenancy: {
    about: 'Which releases and processes may use the database',
    holds: `migrations stored_format format tenants nodes clock is_live try_tenancy_lock rival_lease take_lease
      keep_lease refuse_beside_lease`,
  },
};

/**
 * What is only kept so that an older release can run beside this one, by the last release that
 * needs it. An index goes by its name, and a column by `table.column`. A trigger shares the mark of
 * its function.
 */
export const keptFor = {
  '0.1': `accept finish acknowledge unsubscribe subscribe subscribe_to_topics fold_when_overdue
    format refuse_beside_lease`,
  '0.2': 'lease_devices claim_handovers',
};
