import { useMemo, type ReactElement } from 'react';
import { outOfFrame } from '../../src/geometry/planar';
import { SLICE_CODE } from '../../src/geometry/slice';
import { nameOf, Swatch, useLegendCodes } from '../map/legend';
import { mapPainter } from '../map/map-painter';
import { type Viewport } from '../map/viewport';
import { missionOf, useStation } from '../station/store';
import { usePainter, type Size } from '../ui/canvas';

/** Metres of floor shown, along the rover's axis. */
const SHOWN = { behind: 1.4, ahead: 4 };
const FREE = 'seen clear, from the floor to the rover’s top';
const WHY: Record<number, string> = {
  [SLICE_CODE.assumed]: 'behind a hole in the depth, or seen only by a lidar',
  [SLICE_CODE.lapsed]: 'too near an edge, given noise and drift',
  [SLICE_CODE.obstacle]: 'a surface. On bare floor, suspect the mount',
  [SLICE_CODE.dropOff]: 'the floor falls away',
  [SLICE_CODE.noReading]: 'the floor gives no depth',
  [SLICE_CODE.neverSeen]: 'hidden, out of view, or too far to see its floor',
};

/** Forward is to the right, as in the drawing of the body. */
function aheadOfRover({ width, height }: Size): Viewport {
  const pose = missionOf(useStation.getState())?.pose ?? { x: 0, y: 0, yaw: 0 };
  const centre = outOfFrame(pose, [(SHOWN.ahead - SHOWN.behind) / 2, 0]);
  return { centre, up: pose.yaw + Math.PI / 2, pixelsPerMetre: width / (SHOWN.ahead + SHOWN.behind), width, height };
}

/** The ground that the sensors free from where the rover stands, and why the rest is not free. */
export function GroundPicture(): ReactElement {
  const canvas = usePainter(useMemo(() => mapPainter('certified', aheadOfRover), []));
  return (
    <div className="ground-picture">
      <canvas ref={canvas} role="img" aria-label="The ground round the rover, from above" />
      <ul>
        {useLegendCodes('certified').map((code) => (
          <li key={code}>
            <Swatch code={code} kind="certified" />
            <p>
              <strong>{nameOf(code, 'certified')}:</strong> {WHY[code] ?? FREE}.
            </p>
          </li>
        ))}
      </ul>
    </div>
  );
}
