import type { Intrinsics } from '../geometry/camera';
import type { Twist } from '../geometry/planar';
import type { LaserScan } from '../geometry/scan';
import type { Mat6, Pose } from '../geometry/se3';

/** `type` is in the short form of both dialects, such as `sensor_msgs/Image`. */
export interface TopicInfo {
  readonly name: string;
  readonly type: string;
}

/** A message as a bridge or a log gives it, in either dialect. Nothing in `msg` has been checked. */
export interface RosMessage {
  readonly topic: string;
  readonly type: string;
  readonly msg: unknown;
}

/** One camera's topics. `depth` is an image, or an organised point cloud, which needs no `cameraInfo`. */
export interface CameraTopics {
  readonly depth?: string;
  readonly cameraInfo?: string;
  readonly colour?: string;
}

/** The topic that plays each part. Its own camera topics are the main camera's; `camerasOf` lists every camera. */
export interface TopicChoice extends CameraTopics {
  readonly moreCameras?: readonly CameraTopics[];
  readonly scans?: readonly string[];
  readonly odometry?: string;
  readonly command?: string;
  readonly battery?: string;
  readonly teleop?: string;
  readonly goal?: string;
}

/** What a profile may fix. Whatever is left out is discovered. */
export interface RoverSettings {
  readonly topics: TopicChoice;
  readonly commandType?: 'twist' | 'twist-stamped';
  readonly baseFrame?: string;
  /** Metres for each count of 16-bit depth. */
  readonly depthUnit?: number;
  /** How many frames a second from each camera are of use. Large ones are asked for no faster. */
  readonly depthRate?: number;
  /** Used in place of tf, for the main camera and for the first lidar. */
  readonly T_body_camera?: Pose;
  readonly T_body_lidar?: Pose;
  /** Used in place of tf for any range sensor, by its `sensorName`: the pose of its housing, with x forward. */
  readonly mounts?: ReadonlyMap<string, Pose>;
}

/** Stamps are seconds on the rover's clock. */
export interface Odometry {
  readonly stamp: number;
  readonly T_odom_body: Pose;
  readonly twist?: Twist;
  /** As ROS gives it, about the odometry frame's axes. Absent when it is unknown or unusable. */
  readonly covariance?: Mat6;
}

export interface RawImage {
  readonly kind: 'raw';
  readonly encoding: string;
  readonly width: number;
  readonly height: number;
  readonly step: number;
  readonly bigEndian: boolean;
  readonly data: Uint8Array;
}

export interface CompressedImage {
  readonly kind: 'compressed';
  readonly format: string;
  readonly data: Uint8Array;
}

/** The distortion of an unrectified image. Coefficients are in OpenCV's order. */
export interface Lens {
  readonly model: 'radial-tangential' | 'fisheye';
  readonly coefficients: readonly number[];
  readonly intrinsics: Intrinsics;
}

/** An image whose header has been checked and whose pixels have not been touched. `decodeDepth` undoes its `lens`. */
export type EncodedImage = (RawImage | CompressedImage) & {
  readonly lens?: Lens;
  /** Metres for each count of 16-bit depth, if not millimetres. */
  readonly unit?: number;
};

export interface DepthCapture {
  readonly topic: string;
  readonly stamp: number;
  /** For the image's own size. */
  readonly intrinsics: Intrinsics;
  readonly T_body_camera: Pose;
  readonly image: EncodedImage;
}

/** `stamp` is the time of the first beam. */
export interface ScanCapture {
  readonly topic: string;
  readonly stamp: number;
  readonly T_body_lidar: Pose;
  readonly scan: LaserScan;
}

/** `camera` is absent until the picture's own camera_info and mount are known. */
export interface VideoFrame {
  /** The `sensorName` of the depth camera that it belongs to, unless that is the main one. */
  readonly sensor?: string;
  readonly stamp: number;
  readonly image: EncodedImage;
  readonly camera?: { readonly intrinsics: Intrinsics; readonly T_body_camera: Pose };
}

/** What the rover's messages mean: checked, in SI units, and in the body frame. */
export type RoverEvent =
  | { readonly type: 'odometry'; readonly odometry: Odometry }
  | { readonly type: 'tracking-lost' }
  | { readonly type: 'depth'; readonly capture: DepthCapture }
  | { readonly type: 'scan'; readonly capture: ScanCapture }
  | { readonly type: 'video'; readonly frame: VideoFrame }
  | { readonly type: 'teleop'; readonly twist: Twist }
  // In the odometry's frame.
  | { readonly type: 'goal'; readonly goal: { readonly x: number; readonly y: number; readonly yaw?: number } }
  | { readonly type: 'battery'; readonly fraction?: number; readonly volts?: number };

/** Something that the operator should know. An `error` prevents driving. */
export interface Problem {
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
  readonly tip: string;
}

export interface TopicStatus extends TopicInfo {
  readonly role?: Exclude<keyof TopicChoice, 'moreCameras' | 'scans'> | 'scan' | 'tf';
  /** Measured for the topics in use. */
  readonly hz?: number;
}

export interface LinkStatus {
  readonly up: boolean;
  /** The round trip in seconds: a bound on how late a command arrives. */
  readonly delay: number;
}

/** A range sensor, as of its last reading that could be placed. `name` is its `sensorName`. */
export type RangeSensor =
  | { readonly kind: 'camera'; readonly name: string; readonly T_body_sensor: Pose; readonly intrinsics: Intrinsics }
  | {
      readonly kind: 'lidar';
      readonly name: string;
      readonly T_body_sensor: Pose;
      readonly angleMin: number;
      readonly angleIncrement: number;
      readonly beams: number;
    };

/** What is known of a rover's set-up. */
export interface RoverSurvey {
  readonly dialect?: 'ros1' | 'ros2';
  readonly topics: readonly TopicStatus[];
  /** The tf frame that poses and the camera's mount refer to. */
  readonly bodyFrame?: string;
  /** The main depth camera. */
  readonly camera?: VideoFrame['camera'];
  /** The range sensors that have been heard and placed: the cameras, main one first, and then the lidars. */
  readonly sensors?: readonly RangeSensor[];
  readonly commandType?: 'twist' | 'twist-stamped';
  /** The rover's clock minus ours, in seconds. */
  readonly clockOffset?: number;
  /** What the odometry's covariance seems to mean. */
  readonly covariance?: { readonly looks: 'unknown' | 'constant' | 'per-step' | 'absolute'; readonly advice: string };
  readonly problems: readonly Problem[];
}

/** Live, simulated and logged rovers all report through this. */
export interface SourceListener {
  /** Every message, before the events that it causes. */
  message(message: RosMessage): void;
  /** `age` is a bound, in seconds, on how long ago the rover measured it. */
  event(event: RoverEvent, age: number): void;
  /** At once when the link comes or goes, and as its delay is measured. */
  link(status: LinkStatus): void;
}
