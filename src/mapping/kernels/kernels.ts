/** A byte offset into a `Heap`. */
export type Address = number;
/** WebAssembly returns a boolean as 0 or 1. */
type Flag = 0 | 1;

/**
 * What assembly/ exports. The `set` functions give state that later calls on the same heap read.
 * Arrays may be read or written up to 64 bytes past their end, which `Heap` allows for.
 */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  heapBase(): Address;

  /** Writes z − (constant + linear z + quadratic z²) as a depth table, and counts the pixels that are exactly 0. */
  trustDepth(
    image: Address,
    table: Address,
    pixels: number,
    constant: number,
    linear: number,
    quadratic: number,
    maxRange: number,
    unitsPerMetre: number,
    zeroIsFar: boolean,
  ): number;
  /** The image that the next three search. ../reference/suspects.ts explains the step between surfaces, and the lists. */
  setImage(image: Address, width: number, height: number, stepConstant: number, stepQuadratic: number): void;
  listFlying(list: Address): number;
  /** `marks` is a zeroed byte for each pixel. */
  listSpeckle(across: number, down: number, marks: Address, list: Address): number;
  /** Makes each listed pixel NaN in the image, and the least of itself and its four neighbours in the table. */
  distrust(table: Address, list: Address, count: number, work: Address): void;
  /** Gives each run of up to `longest` pixels with no reading the nearer of its two ends: along rows, then down columns. */
  fillGaps(table: Address, width: number, height: number, longest: number): void;
  /** Appends ever coarser levels of 2 x 2 minima to a table, then `pyramidBytes` on those of maxima. */
  buildExtrema(table: Address, width: number, height: number, pyramidBytes: number): void;

  /** One coordinate of the pixels' rays, per metre of depth. */
  setRays(coordinate: number, perU: number, perV: number, atOrigin: number): void;
  /** How u·z, v·z or z changes from one cell to the next. */
  setProjection(coordinate: number, perX: number, perY: number, perZ: number): void;

  /**
   * Sets a bit for each of a block's cubes that is seen free, and says if any is. (u0, v0, z0) is the projection of the
   * first cell's centre, and all within `padding` cells of a cube must be seen free too. Unless `known` is 0,
   * the cubes that it marks as free in a window are taken to be, and the answer is whether any other is.
   */
  carveCubes(u0: number, v0: number, z0: number, padding: number, mask: Address, known: Address): Flag;
  /** False only if `carveCubes` would free none of the cubes that start there, `cells` along each axis. */
  isAnyInSight(u0: number, v0: number, z0: number, padding: number, cells: number): Flag;

  /**
   * The band, as heights above the camera, and the tilt of `CameraView`. Trusted depth times `relief` says whether
   * a ray has left the band. `floor` is the floor's height if whatever
   * gives no reading stands on it, and else 0.
   */
  setBand(bottom: number, top: number, tiltError: number, surfaceSlack: number, relief: number, floor: number): void;
  /**
   * Reduces an image to what it says of the band, by bearing. `limits[row]`: where the doubt that ends in that row
   * starts. `surfaces`: the nearest point surely in the band. If it took any hole to stand on the floor it says so, and
   * `holeLimits` has the doubt that those would otherwise have left.
   */
  scanBand(
    image: Address,
    table: Address,
    width: number,
    height: number,
    tileRows: number,
    noiseConstant: number,
    noiseQuadratic: number,
    maxRange: number,
    unitsPerMetre: number,
    rowsPerMetre: number,
    rows: number,
    limits: Address,
    holeLimits: Address,
    surfaces: Address,
  ): Flag;
  /** Adds doubt that starts at `start`, in the table's units, and ends in a row, on the bearings from `first` to `last`. */
  addDoubt(limits: Address, row: number, first: number, last: number, start: number): void;
  /** Makes `limits[row]` say how far ahead the band is free, from the row's distance on. */
  spreadDoubt(limits: Address, rows: number): void;
  setBearings(limits: Address, rows: number, rowsPerMetre: number, unitsPerMetre: number): void;
  /** One of the four half-planes, in cells from the camera, within which the whole band is in the image. */
  setViewLimit(side: number, perX: number, perY: number, atCamera: number): void;
  /** Tall cells are padded by `atBody` cells, and `perCell` more for each cell from the body at (x, y) from the camera. */
  setColumnPadding(x: number, y: number, atBody: number, perCell: number): void;
  /** As `carveCubes`, for a block of tall cells whose first centre lies (x0, y0) cells from the camera. */
  carveColumns(x0: number, y0: number, mask: Address): Flag;

  setBlockShape(edge: number, layers: number): void;
  setWindow(cellsPerRow: number, cellsPerLayer: number): void;
  /** Marks a mask's cells free in a window. Here and below, a window's address is that of the block's first cell. */
  stampMask(mask: Address, window: Address): void;

  /** Applies a certified block's pending drift to its cells. */
  settleBlock(block: Address, hasVariance: boolean): void;
  // The next three settle the block as they need to.
  /** Writes how far each cell's ball reaches, and marks the cell free if the ball holds all of it. */
  gradeBlock(block: Address, hasVariance: boolean, cell: number, window: Address): void;
  /** Keeps the larger of each cell's value and its new distance, and says whether any is above 0. */
  fuseBlock(block: Address, hasVariance: boolean, cell: number, distances: Address): Flag;
  /** Lowers every value to its distance from the nearest point of the cell at (x, y, z), counted from the first. */
  lowerBlock(block: Address, hasVariance: boolean, cell: number, x: number, y: number, z: number): void;
  /** Copies a settled block's values to a window of float32. */
  readBlock(block: Address, hasVariance: boolean, window: Address): void;
  /** How many of a settled block's values are above 0. */
  countFree(block: Address, hasVariance: boolean): number;

  /**
   * Lists each pixel whose point lies in a cell that a certified ball enters, followed by that cell, and counts them.
   * Rays and camera are in cells of the graded window. If that has one layer, a point must be in it for all its noise,
   * and `slack` times its depth.
   * `work` holds two rows.
   */
  findIntrusions(
    image: Address,
    width: number,
    height: number,
    maxRange: number,
    noiseConstant: number,
    noiseQuadratic: number,
    slack: number,
    cameraX: number,
    cameraY: number,
    cameraZ: number,
    window: Address,
    layers: number,
    work: Address,
    found: Address,
  ): number;

  /**
   * For each cell of a window, a byte: how many sheets back the last cell that is not free lies. A sheet is a layer in 3D
   * and a row in 2D.
   */
  countUpward(window: Address, sheetCells: number, sheets: number, out: Address): void;
  /**
   * For one sheet of those counts: the exact squared distance, in half cells, from each centre to the nearest point of a
   * cell that is not free, up to `cap` half cells. Call it for every sheet from the last down, with the same `work`,
   * which starts as seven zero bytes for each cell of a sheet. In 3D, `spans` is 0 or says which columns are wanted of
   * each four rows: the first, and the one after the last.
   */
  distanceSheet(
    upward: Address,
    columns: number,
    sheetCells: number,
    cap: number,
    out: Address,
    work: Address,
    spans: Address,
  ): void;

  /** Adds an image to the running mean of a TSDF block, and says whether it saw any of the block. */
  averageBlock(
    block: Address,
    u0: number,
    v0: number,
    z0: number,
    image: Address,
    width: number,
    height: number,
    maxRange: number,
    zeroIsFar: boolean,
    truncation: number,
    fullScale: number,
    maxWeight: number,
  ): Flag;
  /** Adds a full-scale sample to each cell of a mask, and writes `name` for it in the block's third array. */
  averageMask(block: Address, mask: Address, fullScale: number, maxWeight: number, name: number): void;
  /** Copies a TSDF block's third array to a window of bytes. */
  readNames(block: Address, window: Address): void;
  /** Marks free the cells whose mean is above the threshold. */
  markFreeBlock(block: Address, threshold: number, window: Address): void;
  /** Copies squared distances from a window to a TSDF block's third array. */
  storeDistances(block: Address, distances: Address): void;
}
