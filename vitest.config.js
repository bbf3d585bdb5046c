import { defineConfig } from 'vitest/config';

const BROWSER = ['test/browser/*.test.ts'];
const SOCKETS = [
  'test/{desktop,faults}/*.test.ts',
  'test/cli/{doctor,sim}.test.ts',
  'test/log/recorder.test.ts',
  'test/ros/link.test.ts',
  'test/sim/{bridge,topics}.test.ts',
  'test/station/{access,cockpits,recording,serve,stopping}.test.ts',
];

/**
 * Vitest turns each use of an imported name into a call to a getter, which can double the time of numerical code.
 * This reads each name that the source imports from itself just once.
 */
const bindImports = {
  name: 'bind-imports',
  enforce: 'post',
  transform(code, id) {
    if (!id.startsWith(`${import.meta.dirname}/src/`)) return null;
    let count = 0;
    const bind = (_, names, path) =>
      `import * as $${++count} from ${path}; const {${names.replaceAll(' as ', ': ')}} = $${count};`;
    return { code: code.replace(/^import \{([^}]*)\} from ("\.[^"]*");/gm, bind), map: null };
  },
};

const SETUP = 'test/support/setup.ts';

/** A group's files share their workers' modules, which saves loading and warming up the same code for each. */
function group(groupOrder, name, options) {
  const common = { setupFiles: [SETUP], isolate: false, testTimeout: 120_000, hookTimeout: 120_000 };
  return { plugins: [bindImports], test: { ...common, name, sequence: { groupOrder }, ...options } };
}

// Socket and browser tests run against real deadlines of 300 ms, so heavy computation must not hold them up.
// Here the groups run in turn. scripts/test.js is quicker: it runs the first at a low priority beside the second.
export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: ['scripts/build-kernels.js'],
    projects: [
      group(0, 'logic', {
        include: ['test/**/*.test.ts'],
        exclude: [...SOCKETS, ...BROWSER],
        maxWorkers: '100%',
        // At a low priority, a test can wait a long time for a core.
        testTimeout: 400_000,
        hookTimeout: 400_000,
      }),
      group(1, 'sockets', { include: SOCKETS, maxWorkers: 2 }),
      group(2, 'browser', {
        include: BROWSER,
        setupFiles: [SETUP, 'test/browser/setup.ts'],
        maxWorkers: 1,
        provide: { mode },
      }),
    ],
  },
}));
