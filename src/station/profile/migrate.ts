import { isSection, merge } from './merge';
import { PROFILE_VERSION, type ProfileChanges } from './schema';

/**
 * What a version 1 profile means where it is silent. It keeps every assumption that it had, so a newer default that
 * would weaken its guarantee, or change how the rover answers the stick, is undone here.
 */
const VERSION_1_DEFAULTS: ProfileChanges = {
  topics: { moreCameras: [] },
  camera: { holesStand: false, speckle: 0, maxTilt: 0 },
  assist: { steer: false, squeeze: 0 },
};

/** The contents of a profile file of any known version, in the terms of the present one. Nothing is checked here. */
export function migrate(contents: unknown): unknown {
  if (!isSection(contents) || contents.version !== 1) return contents;
  return merge(VERSION_1_DEFAULTS, { ...contents, version: PROFILE_VERSION });
}
