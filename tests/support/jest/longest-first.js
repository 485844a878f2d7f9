// Jest would start with the largest files. A long one that started last would leave a core idle.
import Sequencer from '@jest/test-sequencer';

const longest =
  /faults\.test|nats-\w+\.test|disk\.test|guards\.test|firefox\.test|release\.test|scale\.test|dav\/\w+\.test|node-waste\.test/;

export default class LongestFirst extends Sequencer {
  sort(tests) {
    const rank = ({ path }) => Number(!longest.test(path));
    return super.sort(tests).sort((a, b) => rank(a) - rank(b));
  }
}
