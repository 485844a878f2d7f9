import { releaseAll } from '../scratch.ts';

afterAll(releaseAll);
