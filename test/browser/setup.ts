import { beforeAll } from 'vitest';
import { launchBrowser } from './support';

beforeAll(launchBrowser);
