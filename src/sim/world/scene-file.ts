import * as z from 'zod';

const SCENE_VERSION = 1;
const MAX_ITEMS = 1000;

const coordinate = z.number().min(-100).max(100);
const extent = z.number().min(0.005).max(200);
const point = z.tuple([coordinate, coordinate]);
const degrees = z
  .number()
  .min(-360)
  .max(360)
  .default(0)
  .transform((angle) => (angle * Math.PI) / 180);
const heights = z
  .tuple([z.number().min(0), z.number().max(50)])
  .refine(([bottom, top]) => bottom < top, 'Give [bottom, top] with the top above the bottom');
const colour = z
  .string('Give a colour in quotes, such as "#c0392b"')
  .regex(/^#[0-9a-f]{6}$/i, 'Give a colour such as "#c0392b"')
  .transform((hex) => {
    const rgb = parseInt(hex.slice(1), 16);
    return [rgb >> 16, (rgb >> 8) & 255, rgb & 255] as const;
  });
const rectangle = { at: point, size: z.tuple([extent, extent]), heading: degrees };
const surface = { colour: colour.optional(), dark: z.boolean().optional() };
const level = z.number().min(0).max(50);
const listOf = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> =>
  z.array(item).max(MAX_ITEMS).default([]);

/** A scene as it is written. docs/simulator.md describes each key. */
export const sceneFileSchema = z.strictObject({
  version: z.literal(SCENE_VERSION, `This Surefoot reads scenes that start with "version: ${SCENE_VERSION}"`),
  ceiling: z.number().min(0.5).max(50).default(2.6),
  floor: z.strictObject({ colour: colour.prefault('#b9b4aa'), tile: extent.default(0.5) }).prefault({}),
  start: z
    .strictObject({ at: point.default([0, 0]), heading: degrees, clear: z.number().min(0.1).max(10).default(1) })
    .prefault({}),
  route: listOf(point),
  walls: listOf(
    z.strictObject({
      through: z.array(point).min(2).max(MAX_ITEMS),
      thickness: extent.default(0.1),
      z: heights.optional(),
      ...surface,
      colour: colour.prefault('#e4e0d6'),
    }),
  ),
  boxes: listOf(z.strictObject({ ...rectangle, z: heights, legs: extent.optional(), ...surface })),
  cylinders: listOf(z.strictObject({ at: point, radius: extent, z: heights, ...surface })),
  pits: listOf(
    z.strictObject({
      ...rectangle,
      depth: z.number().min(0.005).max(10),
      step: z.tuple([z.number().min(0.06).max(1), z.number().min(0.1).max(10)]).optional(),
    }),
  ),
  ramps: listOf(z.strictObject({ ...rectangle, z: z.tuple([level, level]), ...surface })),
});

export type SceneFile = z.output<typeof sceneFileSchema>;
