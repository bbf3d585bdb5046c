import type { MessageDefinition, MessageDefinitionField } from '@foxglove/message-definition';
import { stringify } from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import { standardDefinitions } from '../definitions';

/** Writes one standard ROS type as CDR. */
export interface Encoder {
  /** Such as `sensor_msgs/msg/Image`. */
  readonly storedType: string;
  /** In the `ros2msg` form. */
  readonly definition: string;
  /** Takes a message as rosbridge gives it, in either dialect. What is missing or null is NaN, zero or empty. */
  encode(msg: unknown): Uint8Array;
}

const TIME = 'builtin_interfaces/Time';

/** Fields that ROS 1 names otherwise. */
const ROS1_NAMES: Partial<Record<string, string>> = { sec: 'secs', nanosec: 'nsecs', d: 'D', k: 'K', r: 'R', p: 'P' };

/** Absent for a type that is not standard. */
export function encoderFor(type: string): Encoder | undefined {
  const standard = standardDefinitions(type);
  if (!standard) return undefined;
  const types = withRos2Time(standard);
  const writer = new MessageWriter(types);
  return {
    storedType: types[0].name!.replace('/', '/msg/'),
    definition: stringify(types),
    encode: (msg) => writer.writeMessage(conform(msg, types[0], types)),
  };
}

/** The library's definitions use ROS 1's built-in `time`, which other ROS 2 tools do not know. */
function withRos2Time(types: MessageDefinition[]): MessageDefinition[] {
  const isTime = ({ type }: MessageDefinitionField): boolean => type === 'time';
  if (!types.some(({ definitions }) => definitions.some(isTime))) return types;
  const spelt = types.map(({ name, definitions }) => ({
    name,
    definitions: definitions.map((field) => (isTime(field) ? { ...field, type: TIME, isComplex: true } : field)),
  }));
  return [...spelt, ...standardDefinitions(TIME)!];
}

function conform(msg: unknown, { definitions }: MessageDefinition, types: readonly MessageDefinition[]): object {
  const given = Object(msg) as Record<string, unknown>;
  const result: Record<string, unknown> = {};
  for (const field of definitions) {
    if (field.isConstant) continue;
    const value = given[field.name] ?? given[ROS1_NAMES[field.name] ?? field.name];
    const nested = field.isComplex ? types.find(({ name }) => name === field.type) : undefined;
    const one = (item: unknown): unknown => (nested ? conform(item, nested, types) : primitive(item, field.type));
    result[field.name] = !field.isArray ? one(value) : (bytesOf(value, field) ?? itemsOf(value, field, one));
  }
  return result;
}

function bytesOf(value: unknown, { type }: MessageDefinitionField): Uint8Array | undefined {
  if (type !== 'uint8') return undefined;
  if (typeof value === 'string') return Buffer.from(value, 'base64');
  return value instanceof Uint8Array ? value : undefined;
}

function itemsOf(value: unknown, { arrayLength }: MessageDefinitionField, one: (item: unknown) => unknown): unknown[] {
  const items = (Array.isArray(value) || ArrayBuffer.isView(value) ? value : []) as ArrayLike<unknown>;
  const result = [];
  for (let i = 0; i < (arrayLength ?? items.length); i++) result.push(one(items[i]));
  return result;
}

function primitive(value: unknown, type: string): unknown {
  // The writer sizes a string by its characters and cuts its bytes to fit, so the padding is what gets cut.
  if (type === 'string') return typeof value === 'string' ? value.padEnd(Buffer.byteLength(value)) : '';
  if (type === 'bool') return Boolean(value);
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  return type.startsWith('float') ? NaN : 0;
}
