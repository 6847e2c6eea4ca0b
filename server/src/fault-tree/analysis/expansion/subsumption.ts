// If one network's outputs, with the channels permuted, are among another's, it needs no more comparators to finish.
import { onesIn } from './sorters.js';

/** The bit strings that a network can give, with the counts that rule out most permutations. */
export class Outputs {
  /** By weight, which is the number of ones. */
  private readonly counts: Uint8Array;
  /** By channel and weight: how many strings have a one there. */
  private readonly ones: Uint8Array;
  private readonly isMember: Uint8Array;

  constructor(
    private readonly channels: number,
    private readonly strings: readonly number[],
  ) {
    const weights = channels + 1;
    const cells = new Uint8Array(weights * weights + 2 ** channels);
    this.counts = cells.subarray(0, weights);
    this.ones = cells.subarray(weights, weights * weights);
    this.isMember = cells.subarray(weights * weights);
    for (const string of strings) {
      const weight = onesIn(string);
      this.isMember[string] = 1;
      this.counts[weight]++;
      for (let channel = 0; channel < channels; channel++)
        this.ones[channel * weights + weight] += (string >> channel) & 1;
    }
  }

  subsumes(other: Outputs): boolean {
    const { channels } = this;
    for (let weight = 1; weight < channels; weight++) if (this.counts[weight] > other.counts[weight]) return false;
    const choices: number[] = [];
    for (let channel = 0; channel < channels; channel++) {
      const fitting = this.imagesOf(channel, other);
      if (fitting === 0) return false;
      choices.push(fitting);
    }
    return this.canExtend(other, choices, [], 0);
  }

  /** As a mask: the other's channels with at least as many ones, and as many zeros, at each weight. */
  private imagesOf(channel: number, other: Outputs): number {
    const { channels, counts, ones } = this;
    let images = 0;
    for (let image = 0; image < channels; image++) {
      let weight = 1;
      for (; weight < channels; weight++) {
        const surplus = other.ones[image * (channels + 1) + weight] - ones[channel * (channels + 1) + weight];
        if (surplus < 0 || surplus > other.counts[weight] - counts[weight]) break;
      }
      if (weight === channels) images |= 1 << image;
    }
    return images;
  }

  /** `images` holds one bit for each channel so far, and `used` all of those bits. */
  private canExtend(other: Outputs, choices: readonly number[], images: number[], used: number): boolean {
    if (images.length === this.channels) return this.mapsInto(other, images);
    for (let free = choices[images.length] & ~used; free !== 0; free &= free - 1) {
      const image = free & -free;
      images.push(image);
      if (this.canExtend(other, choices, images, used | image)) return true;
      images.pop();
    }
    return false;
  }

  private mapsInto(other: Outputs, images: readonly number[]): boolean {
    for (const string of this.strings) {
      let moved = 0;
      for (let channel = 0; channel < images.length; channel++) if ((string >> channel) & 1) moved |= images[channel];
      if (other.isMember[moved] === 0) return false;
    }
    return true;
  }
}
