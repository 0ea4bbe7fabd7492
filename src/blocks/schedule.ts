// How a part's relaxation is cooled. A warm one is smooth, so coordinate steps converge on it, and a cold one is close to
// the true relaxation. Most parts are proved by one quick descent. One that stalls is heated, and cooled with more care.

export interface Schedule {
  readonly round: number;
  readonly temperature: number;
  /** The heaviest weight of the whole problem, which sets the scale. */
  readonly unit: number;
  /** How many descents have stalled, up to `MOST_CARE`. */
  readonly care: number;
  /** The relaxation's value a round ago. */
  readonly lastValue: number;
}

const MOST_CARE = 4;
/** In units: the first temperature, and the one below which a part counts as cold. */
const HOTTEST = 0.055;
const COLD = 0.01;
/** Scores are integers, so no temperature below this is of use, and a descent starts well above it. */
const COLDEST = 0.004;
const COLDEST_START = 0.2;
/** A round lowers the logarithm of the temperature by this. Each degree of care adds `SLOWING` rounds for the same fall. */
const COOLING = 0.5;
const SLOWING = 0.5;
/** In a round, and again for each degree of care. */
const SWEEPS = 3;
/** A triangle is dualized once it is violated by more than this. Slight violations are many, and most vanish unaided. */
const TOLERANCE = { warm: 0.4, cold: 0.2 };
/** A new descent starts at this share of the gap. */
const WARMTH_OF_GAP = 1 / 6;
/**
 * A descent has stalled if a round closes less than this share of the gap, the temperature is this share of where a new
 * one would start, and the gap is too wide to come of smoothing, which costs a row at most so many temperatures.
 */
const STALL = { closed: 0.05, cooled: 1 / 8, smoothing: 0.2 };
/** In units. A wider gap takes many branches to close, so more care is tried first. */
const NARROW_GAP = 2;

export function firstSchedule(unit: number): Schedule {
  return { round: 0, temperature: HOTTEST * unit, unit, care: 0, lastValue: Infinity };
}

export function sweepsOf({ care }: Schedule): number {
  return SWEEPS * (1 + care);
}

export function toleranceOf({ care, temperature, unit }: Schedule): number {
  return (temperature > COLD * unit ? TOLERANCE.warm : TOLERANCE.cold) / (1 + care);
}

/** After a round whose pricing gave `value`. */
export function cooled(schedule: Schedule, value: number): Schedule {
  const { round, temperature, care } = schedule;
  return {
    ...schedule,
    round: round + 1,
    temperature: temperature * Math.exp(-COOLING / (1 + SLOWING * care)),
    lastValue: value,
  };
}

function warmth({ unit }: Schedule, gap: number): number {
  return Math.max(COLDEST_START, Math.min(HOTTEST * unit, WARMTH_OF_GAP * gap));
}

export function hasStalled(schedule: Schedule, value: number, gap: number, rows: number): boolean {
  const { temperature, lastValue } = schedule;
  const isCold = temperature < STALL.cooled * warmth(schedule, gap) && STALL.smoothing * rows * temperature < gap;
  return temperature < COLDEST || (isCold && lastValue - value < STALL.closed * gap);
}

export function isMostCareful({ care }: Schedule): boolean {
  return care === MOST_CARE;
}

/** Whether a stall is to be met by branching. The first is more often due to haste than to a fractional optimum. */
export function callsForBranch(schedule: Schedule, gap: number): boolean {
  return isMostCareful(schedule) || (schedule.care > 0 && gap < NARROW_GAP * schedule.unit);
}

export function reheated(schedule: Schedule, gap: number): Schedule {
  return { ...schedule, temperature: warmth(schedule, gap), lastValue: Infinity };
}

export function withMoreCare(schedule: Schedule): Schedule {
  return { ...schedule, care: Math.min(MOST_CARE, schedule.care + 1) };
}
