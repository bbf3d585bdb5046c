import * as z from 'zod';
import { isSimplePolygon } from '../../geometry/polygon';

/** An attestation reaches no further than this from the rover, in metres. */
const MAX_ATTESTED = 10;

const coordinate = z.number().min(-1e10).max(1e10);
const offset = z.number().min(-MAX_ATTESTED).max(MAX_ATTESTED);

/** The fields of the commands that the driving aids add. A log holds the same fields. */
export const ASSIST_FIELDS = {
  'steering-help': { on: z.boolean() },
  'go-to': {
    goal: z.object({ x: coordinate, y: coordinate, yaw: z.number().optional() }),
    frame: z.enum(['map', 'odometry']).optional(),
  },
  'go-back': {},
  'cancel-goal': {},
  'attest-outline': {
    outline: z
      .array(z.tuple([offset, offset]).readonly())
      .min(3)
      .max(32)
      .refine(isSimplePolygon, 'The corners must go once round an area, without repeating or crossing')
      .readonly(),
  },
};

/** The buttons that are held, beside the deadman and the override. Absent is not held. */
export const HELD_FIELDS = { look: z.boolean().optional(), feel: z.boolean().optional() };
