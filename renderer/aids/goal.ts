import type { Size } from '../ui/canvas';
import { outOfFrame, type Vec2 } from '../../src/geometry/planar';
import type { Hands } from '../input/hands';
import { useMapView, viewportFor } from '../map/store';
import { send } from '../station/socket';
import type { StationState } from '../station/state';
import { isLive, mayCommand, missionOf, useStation } from '../station/store';
import { useUi } from '../ui/store';

/** The cross starts this many metres ahead of the rover. */
const FIRST_AIM = 1.5;
/** At full travel the cross takes this many seconds over the map's span, whatever the zoom. */
const CROSSING_SECONDS = 5;
const ANY_SIZE: Size = { width: 1, height: 1 };

/** A rover that is driven from a topic takes its goals from a cockpit too. The topic is then the throttle. */
export function mayUseAids(state: StationState): boolean {
  const isCommanding = mayCommand(state) || (state.socket === 'open' && state.status?.control.holder === 'teleop');
  return isLive(state) && isCommanding && missionOf(state)?.pose !== undefined;
}

export function goThere([x, y]: Vec2): void {
  stopAiming();
  if (mayUseAids(useStation.getState())) send({ type: 'go-to', goal: { x, y } });
}

export function goBack(): void {
  stopAiming();
  if (mayUseAids(useStation.getState())) send({ type: 'go-back' });
}

/** Puts the cross away if it is out, and otherwise ends the goal. */
export function cancelGoal(): void {
  const state = useStation.getState();
  if (isAiming()) stopAiming();
  else if (mayUseAids(state) && missionOf(state)?.assist.goal) send({ type: 'cancel-goal' });
}

export function toggleSteeringHelp(): void {
  const state = useStation.getState();
  if (mayUseAids(state)) send({ type: 'steering-help', on: !missionOf(state)?.assist.steeringHelp });
}

/** Picks a goal without a pointer: the first call puts a cross on the map, and the second makes it the goal. */
export function pickGoal(): void {
  const state = useStation.getState();
  const { aim } = useUi.getState();
  const { pose, assist } = missionOf(state) ?? {};
  if (aim) return goThere(aim);
  if (!pose || !mayUseAids(state)) return;
  const goal = assist?.goal?.state === 'arrived' ? undefined : assist?.goal;
  useUi.setState({ aim: goal ? [goal.x, goal.y] : outOfFrame(pose, [FIRST_AIM, 0]) });
}

export function isAiming(): boolean {
  return useUi.getState().aim !== undefined;
}

/** Forward is up the map as it is shown. */
export function moveAim({ drive, turn }: Hands, seconds: number): void {
  const { aim } = useUi.getState();
  if (!aim || (drive === 0 && turn === 0)) return;
  const metres = (useMapView.getState().span * seconds) / CROSSING_SECONDS;
  const yaw = viewportFor(ANY_SIZE).up;
  useUi.setState({ aim: outOfFrame({ x: aim[0], y: aim[1], yaw }, [drive * metres, turn * metres]) });
}

export function stopAiming(): void {
  if (isAiming()) useUi.setState({ aim: undefined });
}
