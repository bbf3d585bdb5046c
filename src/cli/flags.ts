import { InvalidArgumentError } from 'commander';
import { numberHint } from '../runtime/number-hint';

/** A parser for a numeric flag. */
export function numberIn(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!(value >= min && value <= max))
      throw new InvalidArgumentError(`${numberHint(text)}Give a number from ${min} to ${max}.`);
    return value;
  };
}

export function integerIn(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = numberIn(min, max)(text);
    if (!Number.isInteger(value)) throw new InvalidArgumentError('Give a whole number.');
    return value;
  };
}

export function numbers(count: number, min: number, max: number): (text: string) => number[] {
  return (text) => {
    const parts = text.split(',');
    if (parts.length !== count) throw new InvalidArgumentError(`Give ${count} numbers, with commas between.`);
    return parts.map(numberIn(min, max));
  };
}
