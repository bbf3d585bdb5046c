import type { EncodedImage } from '../../ros/types';
import { steadyNow } from '../../runtime/clock';
import { InputError } from '../../runtime/errors';
import type { Frame } from '../../station/protocol/frames';
import type { Entry, ImageReference } from '../../station/recording/format';
import { groundFrames, SLICE_PERIOD, type SliceDetail } from '../../station/views/ground-frames';
import { videoFrame } from '../../station/views/video-frame';
import { REDRAW } from '../../station/views/volume-view';
import { BLANK_VIDEO, BLANK_VOLUME, blankSlices } from './blank-frames';
import type { ImageShelf } from './image-shelf';
import type { Player } from './player';
import type { Replay } from './replay';

/** Makes the cockpit's video, slices and meshes of a replay, as often as a live station would and whenever it comes to rest. */
export class Screen {
  private video?: Entry<'video'>;
  private readonly sliced: Partial<Record<SliceDetail, { at: number; player: Player; work: number }>> = {};
  private drawn = { shown: [] as unknown[], restUntil: 0 };

  constructor(private readonly shelf: ImageShelf) {}

  /** The frames that have changed. There are none while a seek is under way. */
  frames({ player, position, playing, seeking, volume }: Replay): Frame[] {
    if (seeking) return [];
    const slices = (['near', 'far'] as const).flatMap((detail) => this.slices(player, detail, playing));
    return [...this.picture(player, position), ...slices, ...(volume ? this.meshes(volume) : [])];
  }

  private meshes({ follower, sliceHeight }: NonNullable<Replay['volume']>): Frame[] {
    const start = steadyNow();
    const shown = [follower, follower.revision, sliceHeight];
    if (start < this.drawn.restUntil || shown.every((part, i) => part === this.drawn.shown[i])) return [];
    const frames = follower.frames(sliceHeight);
    const end = steadyNow();
    this.drawn = { shown, restUntil: end + Math.max(REDRAW.seconds, REDRAW.rest * (end - start)) };
    return frames.length > 0 ? frames : BLANK_VOLUME;
  }

  private slices(player: Player, detail: SliceDetail, playing: boolean): Frame[] {
    const now = steadyNow();
    const { progress, profile } = player;
    const last = this.sliced[detail];
    if (last?.player === player && last.work === progress.work) return [];
    if (last && playing && now - last.at < SLICE_PERIOD[detail]) return [];
    this.sliced[detail] = { at: now, player, work: progress.work };
    const frames = [...groundFrames(player, progress.T_map_body, profile.map.cell, detail)];
    return frames.length > 0 ? frames : blankSlices(detail);
  }

  private picture({ progress: { video: entry } }: Player, position: number): Frame[] {
    if (entry === this.video) return [];
    this.video = entry;
    if (!entry) return [BLANK_VIDEO];
    try {
      const frame = { stamp: entry.time, image: this.image(entry.image), camera: entry.camera };
      const takenAt = entry.time - entry.age;
      return [videoFrame(frame, position - takenAt, takenAt)];
    } catch (error) {
      // The last good picture stays, and the cockpit shows it ageing.
      if (error instanceof InputError) return [];
      throw error;
    }
  }

  /** With no colour, the video is depth. */
  private image(reference: ImageReference): EncodedImage {
    try {
      return this.shelf.fetch(reference, 'colour');
    } catch {
      return this.shelf.fetch(reference, 'depth');
    }
  }
}
