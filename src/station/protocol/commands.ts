import * as z from 'zod';
import { ASSIST_FIELDS, HELD_FIELDS } from './assist-fields';

/** The largest message that a cockpit may send. */
export const MAX_COMMAND_BYTES = 128 * 1024;

const mapKind = z.enum(['certified', 'baseline']);
const speed = z.number().min(-100).max(100);
const text = z.string().min(1).max(4096);
const profileName = z.string().min(1).max(64);

/** What a what-if replay changes. Whatever is left out stays as recorded. */
const whatIfSchema = z.object({
  confidence: z.number().gt(0).lt(1).optional(),
  /** Multiplies the motion bound and the standard deviation of a fixed covariance. */
  driftScale: z.number().min(0).max(1000).optional(),
  radius: z.number().positive().max(3).optional(),
  map: mapKind.optional(),
  /** Whether scans free ground, whatever the profile and the operator said. */
  lidar: z.enum(['certifies', 'removes-only']).optional(),
});
export type WhatIf = z.infer<typeof whatIfSchema>;

function command<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Type> } & Shape> {
  return z.object({ type: z.literal(type), ...shape });
}

/** Everything that a cockpit may say, as JSON text on `/ws`. */
export const commandSchema = z.discriminatedUnion('type', [
  // At least 20 a second while driving, in m/s and rad/s. `time` is the latest `Status.time` plus the seconds since it
  // arrived, so that input held up between cockpit and station counts as old.
  command('stick', {
    linear: speed,
    angular: speed,
    deadman: z.boolean(),
    override: z.boolean(),
    ...HELD_FIELDS,
    time: z.number(),
  }),
  command('arm', {}),
  command('disarm', {}),
  command('emergency-stop', {}),
  command('release-emergency-stop', {}),
  command('attest', { radius: z.number().positive().max(10) }),
  command('attest-outline', ASSIST_FIELDS['attest-outline']),
  command('use-map', { map: mapKind }),
  // Whether scans free ground, for the rest of this mission. The profile's `lidar.certifies` is where it starts.
  command('trust-lidar', { certifies: z.boolean() }),
  command('steering-help', ASSIST_FIELDS['steering-help']),
  command('go-to', ASSIST_FIELDS['go-to']),
  command('go-back', {}),
  command('cancel-goal', {}),
  command('measure', { action: z.enum(['start', 'cancel']) }),

  // `request` takes free controls at once; otherwise the driver must `grant` or `deny`.
  command('control', { action: z.enum(['request', 'grant', 'deny', 'release']) }),

  command('connect', { url: text, profile: profileName.optional() }),
  command('simulate', { scene: text, sensors: text.optional() }),
  command('demo', { map: mapKind }),
  command('open-log', { path: text }),
  command('close-session', {}),
  // Answered by a `library` notice, if the missions have changed.
  command('list-missions', {}),
  command('delete-mission', { name: text }),

  command('play', {}),
  command('pause', {}),
  command('step', { direction: z.union([z.literal(1), z.literal(-1)]) }),
  command('speed', { factor: z.number().min(0.1).max(16) }),
  command('seek', { position: z.number().min(0) }),
  // No `changes` returns to the recorded settings.
  command('what-if', { changes: whatIfSchema.optional() }),
  command('cancel', {}),

  command('view-3d', { enabled: z.boolean(), sliceHeight: z.number().min(-50).max(50) }),
  // The next frame of a stream is held until the last is acknowledged, so a slow cockpit gets only the newest.
  command('ack', { stream: z.string().max(32) }),
  command('save-profile', { name: profileName, yaml: z.string().max(65536) }),
  // Merged, key by key, into those stored.
  command('save-preferences', { preferences: z.record(z.string().max(64), z.json()) }),
]);
export type Command = z.infer<typeof commandSchema>;
