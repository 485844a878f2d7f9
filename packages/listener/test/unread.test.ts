import { Unread } from '../src/fairness/unread.ts';

const mebibyte = 1024 * 1024;

function readerAt(address) {
  const reader = { address, events: [] };
  return Object.assign(reader, {
    caughtUp: () => reader.events.push('caught up'),
    drop: () => reader.events.push('dropped'),
  });
}

test('beyond its part, an address gets one message for each reader that has read the last', () => {
  const unread = new Unread(8_192);
  const [stalled, neighbour, other] = ['2001:db8::', '2001:db8:0:ff01::', '192.0.2.1'].map(
    readerAt,
  );
  const taken = unread.add(stalled, 8 * mebibyte);
  expect([stalled, neighbour].map((reader) => unread.roomOf(reader))).toEqual([0, 1]);
  expect(unread.roomOf(other)).toBeGreaterThan(128);
  taken();
  expect([stalled.events, unread.roomOf(stalled) > 128]).toEqual([['caught up'], true]);
});

test('when the node holds too much, the longest stalled of the heaviest address is dropped', () => {
  const unread = new Unread(8_192);
  const readers = ['light', 'heavy', 'heavy', 'a', 'b'].map(readerAt);
  const taken = [1, 20, 25, 42, 41].map((size, n) => unread.add(readers[n], size * mebibyte));
  taken[1]();
  expect(readers.map(({ events }) => events.join())).toEqual(['', 'dropped', '', '', '']);
  unread.add(readers[2], 24 * mebibyte);
  expect(readers[2].events).toEqual(['dropped']);
});
