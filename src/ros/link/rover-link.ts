import { AT_REST, type Twist } from '../../geometry/planar';
import type { Cancel, Clock } from '../../runtime/clock';
import { stampOf } from '../messages/fields';
import { topicsInUse } from '../sensors';
import type { LinkStatus, RosMessage, RoverSettings, RoverSurvey, SourceListener } from '../types';
import { Commander } from './commands/commander';
import { Control } from './control';
import { Catalogue } from './discovery/catalogue';
import { Rosapi } from './discovery/rosapi';
import { surveyOf } from './report/survey';
import { bridgeUrl } from './socket/address';
import type { Connection } from './socket/connection';
import { Dialler } from './socket/dialler';
import type { LinkHost } from './socket/types';
import { liveHost } from './socket/web-socket';
import { SensorStreams } from './streams/sensor-streams';
import { Intake } from './telemetry/intake';
import { telemetryTopics } from './telemetry/telemetry-topics';
import { DRAIN_TIMEOUT, GUESS_AFTER, SEND_WITHIN, TICK } from './timing';

/** The listener hears of the delay this often, and at once when it has grown by the step. */
const REPORT_INTERVAL = 0.1;
const REPORT_STEP = 0.02;

const FAILURES = { stalled: 'the link stalled', blocked: 'the bridge stopped taking commands' };

export interface RoverLinkOptions {
  readonly url: string;
  readonly settings: RoverSettings;
  readonly listener: SourceListener;
  /** Never advertise or publish. */
  readonly readOnly?: boolean;
  /** By default, the machine's clock and WebSockets. */
  readonly host?: LinkHost;
}

/** A rover behind a rosbridge server, ROS 1 or ROS 2. It connects, and reconnects, until it is closed. */
export class RoverLink {
  private readonly url: URL;
  private readonly clock: Clock;
  private readonly catalogue: Catalogue;
  private readonly rosapi: Rosapi;
  private readonly intake: Intake;
  private readonly commander: Commander;
  private readonly streams: SensorStreams;
  private readonly dialler: Dialler;
  private readonly stopTicking: Cancel;
  private control?: Control;
  private hasEchoed = false;
  private reported = { up: false, delay: 0, at: 0 };
  private closing?: Promise<void>;

  /** Throws an `InputError` if `url` is no address. */
  constructor(private readonly options: RoverLinkOptions) {
    const { settings, listener } = options;
    this.url = bridgeUrl(options.url);
    const host = options.host ?? liveHost(this.url);
    this.clock = host.clock;
    this.catalogue = new Catalogue(settings);
    this.intake = new Intake(settings, listener, (frame) => frame.sensor === this.streams.lead);
    this.rosapi = new Rosapi(host, this.catalogue, this.intake.clock, () => this.applyChoice());
    this.commander = new Commander((now) => ({
      time: this.intake.clock.time(now),
      frame: this.intake.feed.bodyFrame(),
      dialect: this.catalogue.dialect,
    }));
    this.streams = new SensorStreams(
      host,
      (message, transit) => this.receiveFrame(message, transit),
      settings.topics,
      settings.depthRate,
    );
    this.dialler = new Dialler(host, (connection) => this.adopt(connection));
    this.stopTicking = this.clock.every(TICK, () => this.tick());
  }

  /** Publishes at once or not at all. A zero goes instead while the link is not up, or if `decidedAt` is long past. */
  send(twist: Twist, decidedAt = this.clock.now()): void {
    const now = this.clock.now();
    if (!this.closing) this.commander.send(now - decidedAt < SEND_WITHIN ? twist : AT_REST, now);
  }

  /** Where the operator wants to go, whether or not the rover may. The cameras that face that way get more of the link. */
  headFor(asked: Twist): void {
    this.streams.heading.follow(asked);
  }

  survey(): RoverSurvey {
    const { url, catalogue, intake, streams, dialler, control } = this;
    return surveyOf({ url, catalogue, intake, streams, dialler, control, now: this.clock.now() });
  }

  /** Leaves the rover with a zero as its last command. It takes under a second, even on a stalled link. */
  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    this.stopTicking();
    if (this.commander.mayBeMoving) this.commander.send(AT_REST, this.clock.now());
    await Promise.all([this.control?.drain(DRAIN_TIMEOUT), this.streams.close(), this.rosapi.close()]);
    await this.dialler.close();
  }

  private tick(): void {
    const now = this.clock.now();
    this.dialler.tick(now);
    const failure = this.control?.failure(now);
    if (failure) this.control?.connection.abandon(new Error(FAILURES[failure]));
    // Whatever is stuck inside the bridge, or a proxy, may hold the other connections too.
    if (failure === 'blocked') this.streams.redial();
    if (this.control) this.converse(this.control, now);
    this.streams.tick(now, this.intake.feed.sensors());
    this.report(now);
  }

  private converse(control: Control, now: number): void {
    const { catalogue, commander, intake } = this;
    this.rosapi.tick(now);
    if (!catalogue.source && now - control.openedAt > GUESS_AFTER + 4 * control.delay(now)) {
      catalogue.guess();
      this.applyChoice();
    }
    control.renewSilent(now, intake.feed.lacksTransform());
    if (this.options.readOnly) return;
    // Advertised before the base has started, a guessed type would become the topic's own, and shut the base out.
    const command = catalogue.source === 'rosapi' || intake.posedAt !== undefined ? catalogue.command() : undefined;
    commander.attach(control, command, now);
    if (command || control.echoes) control.keepEchoing(now);
    commander.tick(now);
  }

  private adopt(connection?: Connection): void {
    if (this.closing) return;
    this.hasEchoed ||= this.control?.echoes ?? false;
    this.control =
      connection && new Control(connection, (message, transit) => this.receive(message, transit), this.hasEchoed);
    this.applyChoice();
    this.report(this.clock.now());
  }

  private applyChoice(): void {
    const { control, catalogue, streams } = this;
    if (!control || !catalogue.source || this.closing) return;
    control.subscribe([...telemetryTopics(catalogue.choice, catalogue.topics), ...catalogue.guesses()]);
    streams.want(catalogue.choice, (topic) => catalogue.typeOf(topic));
    this.intake.feed.topics = streams.inUse();
  }

  /** Gives the frame's age by its stamp. */
  private receiveFrame(message: RosMessage, transit: number): number {
    const { feed, clock } = this.intake;
    const inUse = this.streams.inUse();
    if (topicsInUse(inUse).join() !== topicsInUse(feed.topics).join()) feed.topics = inUse;
    this.receive(message, transit);
    return clock.age(stampOf(message.msg), this.clock.now(), transit);
  }

  private receive(message: RosMessage, transit: number): void {
    if (this.closing) return;
    if (this.catalogue.hear(message)) this.applyChoice();
    if (this.intake.traffic.lastHeard(message.topic) === undefined) this.streams.cameraStarted(message.topic);
    this.intake.take(message, transit, this.clock.now());
  }

  private status(now: number): LinkStatus {
    const { control } = this;
    if (!control) return { up: false, delay: this.reported.delay };
    const up = this.options.readOnly ? control.connection.heartbeat.answered : this.commander.mayMove(now);
    return { up, delay: this.intake.clock.span(control.delay(now)) };
  }

  private report(now: number): void {
    const status = this.status(now);
    const { up, delay, at } = this.reported;
    const due = status.up && (now - at >= REPORT_INTERVAL || status.delay > delay + REPORT_STEP);
    if (status.up === up && !due) return;
    this.reported = { ...status, at: now };
    this.options.listener.link(status);
  }
}
