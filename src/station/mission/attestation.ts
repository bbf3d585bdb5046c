import { extentOf } from '../../assist/sight';
import { depthInside, outerRadius, type Footprint, type Vec2 } from '../../geometry/planar';
import { signedArea } from '../../geometry/polygon';
import { OUTLINE_SPACING } from '../../safety/margin';
import { outlinePoints } from '../../safety/outline';

/** The operator's word that a circle round the rover, or a polygon in its frame, is clear from the floor to its top. */
export type Attestation =
  | { readonly type: 'attest'; readonly radius: number }
  | { readonly type: 'attest-outline'; readonly outline: readonly Vec2[] };

/** An outline drawn on the footprint's own edge still covers it. */
const ROUNDING = 1e-6;

/** It lies evenly about the body's width. */
export function laneFromTail(footprint: Footprint, length: number, width: number): Attestation {
  const { back, left, right } = extentOf(footprint);
  const [front, toLeft, toRight] = [back + length, (left + right + width) / 2, (left + right - width) / 2];
  // prettier-ignore
  return { type: 'attest-outline', outline: [[back, toRight], [front, toRight], [front, toLeft], [back, toLeft]] };
}

export function shapeOf(attestation: Attestation): Footprint {
  if (attestation.type === 'attest') return { kind: 'circle', radius: attestation.radius };
  const { outline } = attestation;
  return { kind: 'polygon', vertices: signedArea(outline) > 0 ? outline : outline.toReversed() };
}

export function covers(shape: Footprint, footprint: Footprint): boolean {
  if (shape.kind === 'circle') return shape.radius >= outerRadius(footprint);
  if (footprint.kind === 'circle') return depthInside(shape, 0, 0) >= footprint.radius - ROUNDING;
  return outlinePoints(footprint, OUTLINE_SPACING).every(([x, y]) => depthInside(shape, x, y) >= -ROUNDING);
}

export function describeAttestation(attestation: Attestation): string {
  if (attestation.type === 'attest')
    return `The operator attested that ${attestation.radius} m round the rover is clear`;
  const span = (axis: number): string => {
    const values = attestation.outline.map((corner) => corner[axis]);
    return (Math.max(...values) - Math.min(...values)).toFixed(2);
  };
  return `The operator attested that an area ${span(0)} m long and ${span(1)} m wide is clear`;
}
