import { COMPRESSED_IMAGE, IMAGE, LASER_SCAN } from '../../messages/type-names';
import { camerasOf, rangeTopics, sensorName } from '../../sensors';
import { rawTopicOf } from '../../topic-names';
import type { CameraTopics, RangeSensor, TopicChoice, TopicInfo } from '../../types';
import type { LinkHost } from '../socket/types';
import type { Channel, StreamSink } from './channel';
import { Heading } from './heading';
import { Pacer } from './pacer';
import { RangeStream } from './range-stream';
import { VideoStream } from './video-stream';

/** How much of the link's time the range sensors and the video may take. The rest keeps queues short. */
const RANGE_SHARE = 0.6;
const VIDEO_SHARE = 0.25;

type TypeOf = (topic: string) => string | undefined;

/**
 * Every camera's depth, every lidar's scans, and one camera's colour. Each has a connection of its own, so one that
 * fails holds up no other. They share the link by where the rover is going.
 */
export class SensorStreams {
  readonly heading = new Heading();
  /** By `sensorName`. */
  readonly ranges = new Map<string, RangeStream>();
  readonly video: VideoStream;
  /** The camera whose video is shown, unless that is the main one. */
  lead?: string;
  private choice: TopicChoice = {};
  private typeOf: TypeOf = () => undefined;

  constructor(
    private readonly host: LinkHost,
    private readonly sink: StreamSink,
    /** What the profile names. */
    private readonly named: TopicChoice,
    private readonly depthRate?: number,
  ) {
    this.video = new VideoStream(host, VIDEO_SHARE, sink);
  }

  get channels(): Channel[] {
    return [...this.ranges.values(), this.video].map(({ channel }) => channel);
  }

  want(choice: TopicChoice, typeOf: TypeOf): void {
    this.choice = choice;
    this.typeOf = typeOf;
    const topics = rangeTopics(choice);
    for (const [name, stream] of this.ranges) {
      if (topics.some((topic) => sensorName(topic) === name)) continue;
      stream.want([], false);
      this.ranges.delete(name);
    }
    for (const topic of topics) {
      const name = sensorName(topic);
      const stream =
        this.ranges.get(name) ??
        new RangeStream(this.host, new Pacer(RANGE_SHARE / topics.length, this.depthRate), this.sink);
      this.ranges.set(name, stream);
      const forms = choice.scans?.includes(topic) ? [{ name: topic, type: LASER_SCAN }] : formsOf(topic, typeOf);
      stream.want(
        forms,
        rangeTopics(this.named).some((given) => sensorName(given) === name),
      );
    }
    this.wantVideo();
  }

  /** The choice, with each image in the form that is being taken. */
  inUse(): TopicChoice {
    const colourInUse = this.video.channel.topic?.name;
    const [main, ...moreCameras] = camerasOf(this.choice).map(({ depth, cameraInfo, colour }): CameraTopics => {
      const isShown = colour && colourInUse && rawTopicOf(colour) === rawTopicOf(colourInUse);
      return {
        depth: depth && this.ranges.get(sensorName(depth))?.channel.topic?.name,
        cameraInfo,
        colour: isShown ? colourInUse : undefined,
      };
    });
    return { ...this.choice, ...main, moreCameras };
  }

  /** `sensors` are those that have been placed on the body. A silent one leaves its share to the others. */
  tick(now: number, sensors: readonly RangeSensor[]): void {
    const flowing = sensors.filter(({ name }) => this.ranges.get(name)?.channel.isFlowing(now));
    const weightOf = (name: string): number => this.heading.weight(flowing.find((sensor) => sensor.name === name));
    const total = flowing.reduce((sum, { name }) => sum + weightOf(name), 0);
    const cameras = Math.max(1, flowing.filter(({ kind }) => kind === 'camera').length);
    let slowest: number | undefined;
    for (const [name, stream] of this.ranges) {
      const counted = flowing.some((sensor) => sensor.name === name);
      stream.channel.setShare((RANGE_SHARE * weightOf(name)) / (counted ? total : total + 1), now);
      stream.tick(now, cameras);
      const crossing = counted ? stream.channel.pacer.crossing() : undefined;
      if (crossing !== undefined) slowest = Math.max(slowest ?? 0, crossing);
    }
    const rear = this.heading.rearView(flowing)?.name;
    const lead = rear === sensorName(this.choice.depth ?? '') ? undefined : rear;
    if (lead !== this.lead) {
      this.lead = lead;
      this.wantVideo();
    }
    this.video.reconsider(slowest, now);
    this.video.channel.tick(now);
  }

  /** Until a camera started, no way of asking for its images could have worked. */
  cameraStarted(cameraInfo: string): void {
    for (const camera of camerasOf(this.choice)) {
      if (camera.cameraInfo !== cameraInfo) continue;
      this.ranges.get(sensorName(camera.depth ?? ''))?.channel.startOver();
      this.video.channel.startOver();
    }
  }

  redial(): void {
    for (const { dialler } of this.channels) dialler.connection?.abandon();
  }

  async close(): Promise<void> {
    await Promise.all(this.channels.map(({ dialler }) => dialler.close()));
  }

  private wantVideo(): void {
    const leading = this.choice.moreCameras?.find(({ depth }) => depth && sensorName(depth) === this.lead);
    const { colour } = leading ?? this.choice;
    this.video.want(colour ? formsOf(colour, this.typeOf) : []);
  }
}

/** A compressed topic and then its raw form, or a raw topic alone. */
function formsOf(name: string, typeOf: TypeOf): TopicInfo[] {
  const raw = rawTopicOf(name);
  const chosen = { name, type: typeOf(name) ?? (name === raw ? IMAGE : COMPRESSED_IMAGE) };
  return raw !== name && typeOf(raw) === IMAGE ? [chosen, { name: raw, type: IMAGE }] : [chosen];
}
