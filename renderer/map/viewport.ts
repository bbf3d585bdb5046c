import { intoFrame, outOfFrame, type Vec2 } from '../../src/geometry/planar';

/** What a panel shows of the floor. Screen points are CSS pixels from its top left. */
export interface Viewport {
  readonly centre: Vec2;
  /** The heading, in the map frame, that points up the screen. */
  readonly up: number;
  readonly pixelsPerMetre: number;
  readonly width: number;
  readonly height: number;
}

/** The map's y axis. */
export const FIXED_UP = Math.PI / 2;

export function toScreen({ centre, up, pixelsPerMetre, width, height }: Viewport, p_map: Vec2): Vec2 {
  const [ahead, left] = intoFrame({ x: centre[0], y: centre[1], yaw: up }, p_map);
  return [width / 2 - left * pixelsPerMetre, height / 2 - ahead * pixelsPerMetre];
}

export function toMap({ centre, up, pixelsPerMetre, width, height }: Viewport, [u, v]: Vec2): Vec2 {
  const [ahead, left] = [(height / 2 - v) / pixelsPerMetre, (width / 2 - u) / pixelsPerMetre];
  return outOfFrame({ x: centre[0], y: centre[1], yaw: up }, [ahead, left]);
}

/** The longest length of 1, 2 or 5 times a power of ten that fits. */
export function roundLength(mostMetres: number): number {
  const power = 10 ** Math.floor(Math.log10(mostMetres));
  return power * ([5, 2].find((factor) => factor * power <= mostMetres) ?? 1);
}
