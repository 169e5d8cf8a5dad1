import type { Topology } from "./api/model";

const NUMBER = new Intl.NumberFormat("en");
const BIT_UNITS = ["b/s", "kb/s", "Mb/s", "Gb/s", "Tb/s"];

export function number(value: number): string {
  return NUMBER.format(value);
}

export function count(value: number, one: string, many = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

export function bitRate(bitsPerSecond: number): string {
  const rounded = Number(bitsPerSecond.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), BIT_UNITS.length - 1);
  return `${rounded / 1000 ** power} ${BIT_UNITS[power]}`;
}

export function packetRate(packetsPerSecond: number): string {
  return `${number(packetsPerSecond)} pkt/s`;
}

function pad(value: number, digits = 2): string {
  return String(Math.floor(value)).padStart(digits, "0");
}

/** As routers print it: 00:03:10, or 2d05h from one day on. */
export function duration(seconds: number | null): string {
  if (seconds === null) {
    return "";
  }
  const hours = seconds / 3600;
  return hours >= 24
    ? `${Math.floor(hours / 24)}d${pad(hours % 24)}h`
    : `${pad(hours)}:${pad((seconds / 60) % 60)}:${pad(seconds % 60)}`;
}

/** In the browser's time zone, with the date unless it is today's. */
export function clock(time: string | number): string {
  const at = new Date(time);
  const today = at.toDateString() === new Date().toDateString();
  const day = today ? "" : `${at.getFullYear()}-${pad(at.getMonth() + 1)}-${pad(at.getDate())} `;
  return `${day}${pad(at.getHours())}:${pad(at.getMinutes())}:${pad(at.getSeconds())}`;
}

export function preciseClock(time: string): string {
  return `${clock(time)}.${pad(new Date(time).getMilliseconds(), 3)}`;
}

export function streamName(stream: { source: string | null; group: string | null; rp?: string | null }): string {
  return stream.group === null ? `(*, *, ${stream.rp})` : `(${stream.source ?? "*"}, ${stream.group})`;
}

/** of:0000000000000a01 becomes of:…0a01. */
export function shortDevice(device: string): string {
  return device.replace(/^of:0{4,}(?=.{4})/, "of:…");
}

export function switchName(topology: Topology | undefined, device: string): string {
  return topology?.switches.find((each) => each.device === device)?.name ?? shortDevice(device);
}

const SPELLINGS = new Map([
  ["auto-rp", "Auto-RP"],
  ["join-prune", "join/prune"],
  ["neighbor", "neighbour"],
  ["neighbors", "neighbours"],
]);
const TERMS = /\b(arp|ndp|pim|mtu|ssm|rp|dr|bsr|ttl|rpf|igmp(?=v)|mld(?=v)|ip(?=v))(?=\b|v\d)/g;

/** Turns a code of the API, such as not-dr, into words. */
export function words(code: string): string {
  return SPELLINGS.get(code) ?? code.replaceAll("-", " ").replace(TERMS, (term) => term.toUpperCase());
}
