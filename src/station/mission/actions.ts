import type { Assistant } from '../../assist/assistant';
import type { Goal } from '../../assist/types';
import { fromPlanar, toPlanar, type Footprint } from '../../geometry/planar';
import { between, compose } from '../../geometry/se3';
import { oweZeros } from '../../safety/gate';
import type { TrackerState } from '../../safety/tracker';
import type { MissionEvent } from '../protocol/notices';
import { covers, describeAttestation, shapeOf } from './attestation';
import type { MapFeed } from './map-feed';
import type { SensorRoster } from './sensor-roster';
import type { MissionState } from './state';
import type { Action } from './types';

const TRUSTED_LIDAR = 'The operator let the lidar free ground, though it sees only one height';

/** The parts of a mission that the operator can act on. There is no feed or tracker before the first pose. */
interface Parts {
  readonly state: MissionState;
  readonly feed?: MapFeed;
  readonly tracker?: Readonly<TrackerState>;
  readonly roster: SensorRoster;
  readonly assistant: Assistant;
  readonly footprint: Footprint;
  readonly mayArm: () => boolean;
  readonly tell: (kind: MissionEvent['kind'], message: string) => void;
}

/** Before the first pose, an attestation waits for it. A goal is dropped, since there is no map yet to place it in. */
export function applyAction(action: Action, parts: Parts): void {
  const { state, feed, tracker, roster, assistant, footprint, mayArm, tell } = parts;
  switch (action.type) {
    case 'arm':
      if (state.armed || (!action.unchecked && !mayArm())) return;
      state.armed = true;
      state.poseJumped = false;
      return tell('note', 'Armed');
    case 'disarm':
      if (state.armed) tell('note', action.why ? `Disarmed: ${action.why}` : 'Disarmed');
      state.armed = false;
      return assistant.cancel();
    case 'emergency-stop':
      if (!state.emergencyStop) tell('emergency-stop', 'Emergency stop');
      state.emergencyStop = true;
      state.armed = false;
      state.gate = oweZeros(state.gate, state.time);
      return assistant.cancel();
    case 'release-emergency-stop':
      if (state.emergencyStop) tell('note', 'Emergency stop released');
      state.emergencyStop = false;
      return;
    case 'attest':
    case 'attest-outline':
      state.earlyAttest = feed ? undefined : action;
      if (!feed) return;
      feed.attest(shapeOf(action));
      state.attested = true;
      state.footprintClear ||= covers(shapeOf(action), footprint);
      state.poseJumped = false;
      return tell('attest', describeAttestation(action));
    case 'trust-lidar':
      if (roster.lidarCertifies === action.certifies) return;
      roster.lidarCertifies = action.certifies;
      if (!action.certifies) feed?.distrustLidar();
      return tell(
        action.certifies ? 'attest' : 'note',
        action.certifies ? TRUSTED_LIDAR : 'The lidar no longer frees ground',
      );
    case 'use-map':
      if (state.map === action.map) return;
      state.map = action.map;
      feed?.use(action.map);
      return tell('note', `The filter now uses the ${action.map === 'baseline' ? 'UNCERTIFIED' : 'certified'} map`);
    case 'steering-help':
      return assistant.useSteeringHelp(action.on);
    case 'go-to':
      return tracker && assistant.goTo(action.frame === 'odometry' ? inMap(action.goal, tracker) : action.goal);
    case 'go-back':
      return assistant.goBack();
    case 'cancel-goal':
      return assistant.cancel();
  }
}

function inMap(goal: Goal, { T_map_body, last }: Readonly<TrackerState>): Goal {
  const T_odom_goal = fromPlanar({ ...goal, yaw: goal.yaw ?? 0 });
  const { x, y, yaw } = toPlanar(compose(T_map_body, between(last.T_odom_body, T_odom_goal)));
  return goal.yaw === undefined ? { x, y } : { x, y, yaw };
}
