// Apart from settings.ts, so that the map workers need not load the profile's reader.
import type { AssistSettings } from '../../assist/manoeuvre';
import type { TimelineSettings } from '../../mapping/pose-timeline';
import type { GroundSettings } from '../../mapping/types';
import type { TrackerSettings } from '../../safety/tracker';
import { DEFAULT_PROFILE } from './load';
import type { Profile } from './schema';
import { sensorSettings, type SensorSettings } from './sensor-settings';
import {
  assistSettings,
  baseLimits,
  boundsDrift,
  driftSettings,
  groundSettings,
  mapSettings,
  timelineSettings,
} from './settings';

function trackerSettings(profile: Profile): TrackerSettings {
  const { motionBound, parked } = profile.drift;
  return {
    base: baseLimits(profile),
    drift: driftSettings(profile),
    source: profile.drift,
    fallbackBound: boundsDrift(profile) ? undefined : DEFAULT_PROFILE.drift.motionBound,
    parkedTolerance: {
      translation: Math.max(parked.translation, motionBound.translation.constant),
      rotation: Math.max(parked.rotation, motionBound.rotation.constant),
    },
  };
}

export interface MissionSettings {
  readonly filter: AssistSettings;
  readonly ground: GroundSettings;
  readonly sensors: SensorSettings;
  readonly timeline: TimelineSettings;
  readonly tracker: TrackerSettings;
}

export function missionSettings(profile: Profile): MissionSettings {
  return {
    filter: assistSettings(profile),
    ground: groundSettings(profile),
    sensors: sensorSettings(profile, mapSettings(profile).depth),
    timeline: timelineSettings(profile),
    tracker: trackerSettings(profile),
  };
}
