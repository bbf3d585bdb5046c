import { EventEmitter } from 'node:events';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { bridgeUrl } from '../ros/link/socket/address';
import { InputError, messageOf } from '../runtime/errors';
import { requireWritableFolder } from '../runtime/whole-files';
import { sceneNames } from '../sim/world/scene';
import { steadyNow } from '../runtime/clock';
import { Controls } from './controls';
import { openSession, type OpenLog, type Source } from './open-session';
import { DEFAULT_PROFILE } from './profile/load';
import type { Profile } from './profile/schema';
import type { Command } from './protocol/commands';
import type { SessionInfo, SessionStatus } from './protocol/notices';
import type { StoredMission } from './protocol/recording';
import { MissionFolder } from './recording/mission-folder';
import { Cockpit } from './server/cockpit';
import { Cockpits } from './server/cockpits';
import { startServer, type Server, type ServerOptions } from './server/server';
import { Stage } from './stage';
import { Store } from './store';

export interface StationOptions extends ServerOptions {
  /** Absent: the cockpit opens on its connect screen. */
  readonly source?: Source;
  readonly profile?: Profile;
  /** The folder for mission logs, or false for none. Default: `missions` in the user's Surefoot folder. */
  readonly record?: string | false;
  /** For the first source only: a radius to attest, and whether to arm. */
  readonly clear?: number;
  /** The same for a lane, which runs forward from the rover's tail. */
  readonly clearLane?: readonly [length: number, width: number];
  readonly arm?: boolean;
  /** Absent: logs are refused. */
  readonly openLog?: OpenLog;
  readonly warn?: (message: string) => void;
}

const STATUS_MS = 50;

export async function startStation(options: StationOptions = {}): Promise<Station> {
  const station = new Station(options);
  try {
    await station.start();
  } catch (error) {
    await station.close();
    throw error;
  }
  return station;
}

/** Joins the cockpits to one session at a time. It emits `change` when the session or the recent logs have changed. */
export class Station extends EventEmitter<{ change: [] }> {
  private readonly store: Store;
  private readonly cockpits = new Cockpits();
  private readonly stage = new Stage(this.cockpits);
  private readonly controls = new Controls<Cockpit>(() => this.stage.session?.pilot ?? this.disarm());
  private readonly ticker = setInterval(() => this.tellStatus(), STATUS_MS);
  private readonly folder: MissionFolder;
  private missions: StoredMission[] = [];
  private server?: Server;
  private closing?: Promise<void>;

  constructor(private readonly options: StationOptions) {
    super();
    this.store = new Store(options.warn ?? console.warn);
    this.folder = new MissionFolder(options.record || join(this.store.home, 'missions'), () => ({
      recording: this.status()?.recording?.path,
      replaying: this.session?.kind === 'replay' ? this.session.label : undefined,
    }));
  }

  /** The cockpit's address, token included. */
  get url(): string {
    return this.server?.url ?? '';
  }

  get session(): Omit<SessionInfo, 'id'> | undefined {
    return this.stage.session?.info;
  }

  get recentLogs(): readonly string[] {
    return this.store.library().recentLogs;
  }

  status(): SessionStatus | undefined {
    return this.stage.session?.status();
  }

  async start(): Promise<void> {
    const { source, profile, clear, clearLane, arm, record } = this.options;
    if (record) requireWritableFolder(record);
    this.tellLibrary();
    this.server = await startServer(this.options, join(this.store.home, 'uploads'), (socket) => {
      const cockpit = new Cockpit(socket, {
        command: (from, command) => void this.obey(from, command),
        closed: (from) => {
          this.cockpits.open.delete(from);
          this.controls.leave(from);
        },
      });
      this.cockpits.add(cockpit);
    });
    if (source) await this.open(source, profile, { clear, clearLane, arm });
  }

  /** With no source, ends the session. It is refused while a real rover is armed: a slip must not cost its map. */
  async open(source?: Source, profile = this.options.profile ?? DEFAULT_PROFILE, start = {}): Promise<void> {
    if (this.closing) return;
    if (this.session?.kind === 'rover' && this.status()?.mission.armed) throw new InputError('Disarm the rover first.');
    const { record = this.folder.path, openLog } = this.options;
    if (source?.kind === 'rover') {
      bridgeUrl(source.url);
      // A second client of a ROS 2 bridge can miss static transforms, so the old link goes first.
      await this.stage.replace();
    }
    await this.stage.replace(
      source && ((to) => openSession(source, { ...start, profile, record: record || undefined, openLog }, to)),
    );
    if (source?.kind === 'rover') this.store.remember('recentRovers', source.url);
    if (source?.kind === 'log') this.store.remember('recentLogs', resolve(source.path));
    this.tellLibrary();
    this.emit('change');
  }

  /** Stops the rover at once. */
  disarm(): void {
    if (this.session?.kind !== 'replay') this.stage.session?.handle({ type: 'disarm' });
  }

  /** Stops the rover, finishes the log and closes every socket. */
  close(): Promise<void> {
    this.disarm();
    return (this.closing ??= this.stage.replace().finally(() => {
      clearInterval(this.ticker);
      return this.server?.close();
    }));
  }

  private async obey(cockpit: Cockpit, command: Command): Promise<void> {
    try {
      await this.carryOut(cockpit, command);
    } catch (error) {
      cockpit.notify({ type: 'refusal', message: messageOf(error) });
    }
  }

  /** What any cockpit may do, then what only the one with the controls may. */
  private carryOut(cockpit: Cockpit, command: Command): Promise<void> | void {
    const { controls, store, stage } = this;
    switch (command.type) {
      case 'control':
        return controls.act(cockpit, command.action);
      case 'save-profile':
        store.saveProfile(command.name, command.yaml);
        return this.tellLibrary();
      case 'save-preferences':
        store.savePreferences(command.preferences);
        return this.tellLibrary();
      case 'list-missions':
        return this.listMissions();
      case 'emergency-stop':
      case 'disarm':
      case 'view-3d':
        return stage.session?.handle(command);
      case 'stick':
        return controls.holds(cockpit) && this.session?.kind !== 'replay' ? stage.session?.handle(command) : undefined;
    }
    if (!controls.take(cockpit)) throw new InputError('Another cockpit has the controls. Ask for them first.');
    switch (command.type) {
      case 'connect':
        return this.open(
          { kind: 'rover', url: command.url },
          command.profile ? store.profile(command.profile) : undefined,
        );
      case 'simulate':
        if (!sceneNames().includes(command.scene)) throw new InputError(`The scenes are ${sceneNames().join(', ')}.`);
        return this.open({ kind: 'sim', scene: command.scene, sensors: command.sensors });
      case 'demo':
        return this.open({ kind: 'demo', map: command.map });
      case 'open-log':
        return this.open({ kind: 'log', path: command.path });
      case 'close-session':
        return this.open();
      case 'delete-mission':
        return this.folder.delete(command.name).finally(() => this.listMissions());
    }
    if (!stage.session) throw new InputError('Connect to a rover, or open a log, first.');
    stage.session.handle(command);
  }

  private async listMissions(): Promise<void> {
    const missions = await this.folder.list();
    if (isDeepStrictEqual(missions, this.missions)) return;
    this.missions = missions;
    this.tellLibrary();
  }

  private tellLibrary(): void {
    const library = { ...this.store.library(), scenes: sceneNames(), missions: this.missions };
    this.cockpits.notify({ type: 'library', library });
  }

  private tellStatus(): void {
    if (!this.cockpits.watched) return;
    const session = this.status();
    const pilot = this.stage.session?.pilot;
    for (const cockpit of this.cockpits.open) {
      const control = this.controls.seenFrom(cockpit);
      const holder = pilot && control.holder !== 'other' ? pilot : control.holder;
      cockpit.notify({ type: 'status', status: { time: steadyNow(), control: { ...control, holder }, session } });
    }
  }
}
