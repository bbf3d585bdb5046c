import { fromQuaternion, fromRollPitchYaw, type Mat3 } from '../../geometry/so3';
import type { Vec3 } from '../../geometry/vec3';
import { InputError } from '../../runtime/errors';
import type { Row, TableFile } from '../../runtime/table-file';

/** Published rotations are rounded, some to three digits. Anything worse is not a rotation. */
export const ROTATION_TOLERANCE = 0.01;
const POSE_FORMS = 'Name the columns "t x y z qx qy qz qw" or "t x y yaw".';

const ORIENTATION = '(q.*|(.*[^a-z])?(quat(ernion)?|rot(ation)?|ori(ent(ation)?)?|att(itude)?)[^a-z]?|[or][^a-z]?)';
const NOT_POSITION = 'twist|linear|angular|vel|acc|gyro|bias|cov|var|sigma|std|err|^[abdrvw]([^a-z]|.$)';

const quaternionName = (part: string): RegExp => new RegExp(`^(${ORIENTATION}${part}|${part}[^a-z]?(q|quat|rot))$`);
const positionName = (axis: string): RegExp =>
  new RegExp(
    `^(?!${ORIENTATION}${axis}$|.*(${NOT_POSITION}))((.*[^a-z]|[tp]|.*(pos(e|ition)?|trans(lation)?))?${axis}|${axis}[^a-z]?pos(ition)?)$`,
  );
const angleName = (names: string): RegExp =>
  new RegExp(`^(?!.*(${NOT_POSITION}))(.*[^a-z])?(${names})([^a-z]?angle)?$`);
const numberedName = (digit: number): RegExp => new RegExp(`^(${ORIENTATION}|e)(?<!\\d)${digit}$`);

const YAW = angleName('yaw|theta|th|heading|psi|θ');
/** The message's own stamp comes before the time at which it was received. */
const TIME_NAMES = [/header.stamp$/, /(^|[^a-z])stamp$/, /^(t|ts|.*time.*|.*stamp|sec(ond)?s?)$/];

/** A line is a trajectory's header if it names x, y and something of an orientation. */
export const HEADER_NAMES = [
  positionName('x'),
  positionName('y'),
  new RegExp(`^w$|^${ORIENTATION}[wxyz0-4]$|${quaternionName('w').source}|${YAW.source}`),
];

/** Reads the parts of a pose from the rows of one table. */
export interface PoseColumns {
  stamp(row: Row): number;
  position(row: Row): Vec3;
  rotation(row: Row): Mat3;
}

/** Finds each part of a pose by its name, and converts its unit. It refuses what it would have to guess. */
export function poseColumns(table: TableFile): PoseColumns {
  const names = table.header?.bareNames ?? namesByShape(table);
  const find = (pattern: RegExp): number | undefined => {
    const found = [...names.keys()].filter((column) => pattern.test(names[column]));
    if (found.length < 2) return found[0];
    const both = found.slice(0, 2).map((column) => `${column + 1} (${JSON.stringify(names[column].slice(0, 60))})`);
    throw new InputError(`${table.path}: columns ${both.join(' and ')} could be the same value. ${POSE_FORMS}`);
  };
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => reader(table, find(positionName(axis)), 'length'));
  refuseMixedFrames(table, names);
  return {
    stamp: stampReader(table, names),
    position: (row) => [x(row), y(row), z(row)],
    rotation: rotationReader(table, find),
  };
}

/** Without a header: TUM's order, a planar pose, or what `ros2 topic echo --csv` prints for a pose or for odometry. */
function namesByShape(table: TableFile): string[] {
  const [first] = table.rows;
  if (table.otherHeader) {
    const found = JSON.stringify(table.otherHeader.names.join(' ').slice(0, 80));
    throw new InputError(
      `${table.path}: the header ${found} does not name a position and an orientation. ${POSE_FORMS}`,
    );
  }
  const pose = ['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw'];
  const isFrame = (cell = ''): boolean => /^\/?(?!nan$|inf)[a-z]/i.test(cell);
  if (isFrame(first.cells[2]) && /^\d+$/.test(first.cells[1])) {
    return ['sec', 'nanosec', 'frame', ...(isFrame(first.cells[3]) ? ['child_frame_id'] : []), ...pose];
  }
  if (first.cells.length === 4) return ['t', 'x', 'y', 'yaw'];
  if (first.cells.length >= 8) return ['t', ...pose];
  throw table.error(first, `there are ${first.cells.length} columns and no header to say what they are. ${POSE_FORMS}`);
}

/** A column that is absent reads 0. */
function reader(table: TableFile, column: number | undefined, quantity: 'length' | 'angle'): (row: Row) => number {
  if (column === undefined) return () => 0;
  const size = table.unitSize(column, quantity) ?? 1;
  return (row) => table.number(row, column) * size;
}

function refuseMixedFrames(table: TableFile, names: readonly string[]): void {
  const column = names.findIndex((name) => name.endsWith('child_frame_id'));
  const other = table.rows.find(({ cells }) => cells[column] !== table.rows[0].cells[column]);
  if (other) throw table.error(other, "this pose is of another frame than the first. Keep only the body's rows.");
}

function stampReader(table: TableFile, names: readonly string[]): PoseColumns['stamp'] {
  const last = table.rows[table.rows.length - 1];
  const named = TIME_NAMES.map((pattern) => names.findIndex((name) => pattern.test(name))).filter((at) => at >= 0);
  // Some publishers leave the stamp at zero.
  const column = named.find((at) => table.number(last, at) !== 0) ?? named[0];
  if (column === undefined) throw new InputError(`${table.path}: no column is named as the time. ${POSE_FORMS}`);
  const isFraction = (name: string, at: number): boolean =>
    at === column + 1 && (/^n(ano)?secs?$/.test(name) || (name === names[column] && !!table.header?.units[at]));
  const fraction = names.findIndex(isFraction);
  if (fraction >= 0) {
    const size = table.unitSize(fraction, 'time') ?? 1e-9;
    return (row) => table.number(row, column) + table.number(row, fraction) * size;
  }
  // `rostopic echo -p` writes nanoseconds, however small they are.
  const isRostopic = names.some((name) => name.startsWith('field.'));
  const size = table.unitSize(column, 'time') ?? (isRostopic ? 1e-9 : unitOfStamp(table.number(last, column)));
  const perSecond = Math.round(1 / size);
  return (row) => table.number(row, column) / perSecond;
}

/** No clock in seconds reads 10¹¹. Larger stamps are Unix time in ms or µs if that fits, and otherwise nanoseconds. */
function unitOfStamp(stamp: number): number {
  if (stamp < 1e11) return 1;
  return [1e-3, 1e-6].find((size) => stamp * size > 9e8 && stamp * size < 4e9) ?? 1e-9;
}

function rotationReader(table: TableFile, find: (pattern: RegExp) => number | undefined): PoseColumns['rotation'] {
  const lettered = [
    ...['x', 'y', 'z'].map((part) => find(quaternionName(part))),
    find(quaternionName('w')) ?? find(/^w$/),
  ];
  // Where the parts are counted from 0, the scalar comes first.
  const numbered = [1, 2, 3, 0].map((digit) => find(numberedName(digit)));
  const isPlanar = lettered[0] === undefined && lettered[1] === undefined && !lettered.slice(2).includes(undefined);
  const columns = isPlanar ? lettered : [lettered, numbered].find((parts) => !parts.includes(undefined));
  if (columns) {
    return (row) => {
      const [x, y, z, w] = columns.map((column) => (column === undefined ? 0 : table.number(row, column)));
      const length = Math.hypot(x, y, z, w);
      if (Math.abs(length - 1) <= ROTATION_TOLERANCE) return fromQuaternion([x, y, z, w]);
      throw table.error(row, `the quaternion has length ${length.toPrecision(3)}. Give "t x y z qx qy qz qw".`);
    };
  }
  const yawColumn = find(YAW);
  if (yawColumn === undefined) {
    const fault =
      find(numberedName(4)) === undefined
        ? 'the header names neither all four parts of a quaternion nor a yaw'
        : 'quaternion parts counted from 1 to 4 do not say whether the scalar is first or last';
    throw new InputError(`${table.path}: ${fault}. ${POSE_FORMS}`);
  }
  const [roll, pitch, yaw] = [find(angleName('roll')), find(angleName('pitch')), yawColumn].map((column) =>
    reader(table, column, 'angle'),
  );
  refuseDegrees(table, yaw);
  return (row) => fromRollPitchYaw([roll(row), pitch(row), yaw(row)]);
}

/** An angle in radians may count up past a full turn, but not in steps of most of a radian, nor wrap at 360. */
function refuseDegrees(table: TableFile, yaw: (row: Row) => number): void {
  const angles = table.rows.map(yaw);
  const steps = angles.slice(1).map((angle, i) => Math.abs(angle - angles[i]));
  const leaps = steps.filter((step) => step > 0.7 && Math.abs(step - 2 * Math.PI) > 0.7).length;
  if (angles.some((angle) => Math.abs(angle) > 7) && (leaps > steps.length / 4 || steps.some((step) => step > 300))) {
    throw new InputError(
      `${table.path}: the yaw seems to be in degrees. Name its column "yaw (deg)", or give radians.`,
    );
  }
}
