// In the seconds and the hours.
const [CLOCK_HALT, TWELVE_HOUR, PM] = [0x80, 0x80, 0x20];
/** The bits that each register has. */
const MASKS = [0xff, 0x7f, 0xbf, 0x3f, 0x1f, 0x07, 0xff];
const START_OF_2000 = [0, 0, 0, 1, 1, 7, 0];
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** In seconds, and less than a cycle. Without it, a whole second could come out as a little less. */
const ROUNDING = 1e-10;

export const CALENDAR_REGISTERS = MASKS.length;

export interface CalendarState {
  /** Second, minute, hour, date, month, day of the week and year. */
  readonly registers: readonly number[];
  /** The machine's time, in seconds, at which the registers came to hold that. */
  readonly since: number;
}

const toBcd = (value: number) => Math.floor(value / 10) * 16 + (value % 10);
const fromBcd = (value: number) => (value >> 4) * 10 + (value & 15);

/** The BCD counters of a timekeeping chip, which follow the machine's time. Every fourth year is a leap year. */
export class Calendar {
  readonly #seconds: () => number;
  #state: CalendarState;

  /** `seconds` gives the machine's time, and `date`, read as local time, is the moment at which that was 0. */
  constructor(seconds: () => number, date?: Date, isHalted = false) {
    this.#seconds = seconds;
    const [second, ...others] = date ? registersFor(date) : START_OF_2000;
    this.#state = { registers: [second | (isHalted ? CLOCK_HALT : 0), ...others], since: 0 };
  }

  get registers(): readonly number[] {
    return this.#present().registers;
  }

  /** Writing the seconds starts a new second. */
  write(register: number, value: number): void {
    const { registers, since } = this.#present();
    this.#state = {
      registers: registers.map((old, index) => (index === register ? value & MASKS[register] : old)),
      since: register === 0 ? this.#seconds() : since,
    };
  }

  describe(): string {
    const [second, minute, hour, date, month, , year] = this.registers;
    const digits = (values: number[]) => values.map((value) => value.toString(16).padStart(2, "0"));
    const time = digits([toBcd(hourOfDay(hour)), minute, second & ~CLOCK_HALT]).join(":");
    return `${digits([year, month, date]).join("-")} ${time}${second & CLOCK_HALT ? ", halted" : ""}`;
  }

  snapshot(): CalendarState {
    return this.#state;
  }

  restore(state: CalendarState): void {
    this.#state = state;
  }

  #present(): CalendarState {
    const { registers, since } = this.#state;
    const elapsed = Math.floor(this.#seconds() - since + ROUNDING);
    if (elapsed <= 0 || registers[0] & CLOCK_HALT) return this.#state;
    return { registers: advance(registers, elapsed), since: since + elapsed };
  }
}

/** Sunday is day 1. */
function registersFor(date: Date): number[] {
  const time = [date.getSeconds(), date.getMinutes(), date.getHours()];
  return [...time, date.getDate(), date.getMonth() + 1, date.getDay() + 1, date.getFullYear() % 100].map(toBcd);
}

function hourOfDay(register: number): number {
  return register & TWELVE_HOUR ? (fromBcd(register & 0x1f) % 12) + (register & PM ? 12 : 0) : fromBcd(register);
}

function advance(registers: readonly number[], elapsed: number): number[] {
  let [second, minute, , date, month, weekday, year] = registers.map(fromBcd);
  const seconds = (hourOfDay(registers[2]) * 60 + minute) * 60 + second + elapsed;
  for (let days = Math.floor(seconds / 86_400); days > 0; days--) {
    weekday = (weekday % 7) + 1;
    if (++date <= (month === 2 && year % 4 === 0 ? 29 : (DAYS_IN_MONTH[month - 1] ?? 31))) continue;
    date = 1;
    if (++month > 12) [month, year] = [1, (year + 1) % 100];
  }
  const hour = Math.floor(seconds / 3600) % 24;
  const hours = registers[2] & TWELVE_HOUR ? TWELVE_HOUR | (hour >= 12 ? PM : 0) | toBcd(hour % 12 || 12) : toBcd(hour);
  return [toBcd(seconds % 60), toBcd(Math.floor(seconds / 60) % 60), hours, ...[date, month, weekday, year].map(toBcd)];
}
