const names = { postgres: 'PostgreSQL', nats: 'NATS', redis: 'Redis' };

/** Returns a way to get the lines in which a node's process calls a back end down, from now on. */
export function followAlarms({ child }) {
  const from = child.stdout.length;
  return (backEnd) => {
    const lines = child.stdout.slice(from).split('\n');
    return lines.filter((line) => line.includes(`"msg":"${names[backEnd]} is down`));
  };
}

/** Returns a way to list, as sentences, the alarms from now on that blame a sound back end. */
export function followFalseAlarms(nodes, timeline) {
  const followers = nodes.map((node) => [node.settings.nodeName, followAlarms(node)]);
  // A node that was frozen cannot tell its own silence from that of a back end.
  const isSound = (backEnd) => !timeline.disturbed(0, Infinity, [backEnd, 'node']);
  const blamed = (backEnd) =>
    followers.flatMap(([name, alarms]) =>
      alarms(backEnd).map((line) => `${name} raised a false alarm: ${line}`),
    );
  return () => Object.keys(names).filter(isSound).flatMap(blamed);
}
