// The two promises, against release 0.1 itself: its programs keep working, and its data opens.
import { useRelease } from './release.ts';
import './beside.suite.ts';
import './interfaces.suite.ts';
import './data.suite.ts';

useRelease('0.1');
