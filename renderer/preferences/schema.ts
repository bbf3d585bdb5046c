import * as z from 'zod/mini';

export const PREFERENCES_VERSION = 1;
export const SHARE_RANGE = [0.25, 0.8] as const;

const between = (least: number, most: number): z.ZodMiniNumber => z.number().check(z.gte(least), z.lte(most));

const control = z.object({
  source: z.enum(['axes', 'buttons']),
  index: z.int().check(z.gte(0)),
  rest: between(-1, 1),
  full: between(-1, 1),
});

/** What a gamepad needs to drive by hand. */
const DRIVING_ACTIONS = [
  'forward',
  'reverse',
  'left',
  'right',
  'deadman',
  'override',
  'stop',
  'faster',
  'slower',
] as const;
export const AID_ACTIONS = ['look', 'feel', 'goal', 'cancel', 'goBack', 'steeringHelp', 'arm', 'startArea'] as const;
export const PAD_ACTIONS = [...DRIVING_ACTIONS, ...AID_ACTIONS] as const;

// Each value falls back on its own, so that one bad entry does not cost the rest.
const schema = z.object({
  theme: z.catch(z.enum(['dark', 'daylight']), 'dark'),
  /** The large panel's share of the width, and the upper small panel's share of the height. */
  leadShare: z.catch(between(...SHARE_RANGE), 0.58),
  upperShare: z.catch(between(...SHARE_RANGE), 0.54),
  headingUp: z.catch(z.boolean(), true),
  trueWalls: z.catch(z.boolean(), false),
  plots: z.catch(z.boolean(), true),
  speedStep: z.catch(z.int().check(z.gte(0), z.lte(3)), 1),
  deadZone: z.catch(between(0.02, 0.5), 0.12),
  expo: z.catch(between(0, 1), 0.3),
  invertDrive: z.catch(z.boolean(), false),
  invertTurn: z.catch(z.boolean(), false),
  tone: z.catch(z.boolean(), true),
  rumble: z.catch(z.boolean(), true),
  touchStick: z.catch(z.enum(['auto', 'on', 'off']), 'auto'),
  /** Bindings by gamepad id. */
  pads: z.catch(z.record(z.string(), z.partialRecord(z.enum(PAD_ACTIONS), control)), {}),
});

export type Preferences = z.infer<typeof schema>;
/** One direction of one stick, trigger or button: its reading when let go, and when fully pressed. */
export type PadControl = z.infer<typeof control>;
export type PadAction = (typeof PAD_ACTIONS)[number];

/** Another version's values may mean something else, so they are not read at all. */
export function readPreferences(stored: Readonly<Record<string, unknown>>): Preferences {
  return schema.parse(stored.version === PREFERENCES_VERSION ? stored : {});
}
