// How the profile of a page gets the calls of its requests. While it runs, the browser has a cookie
// with the profile's id in its name, and a server keeps an account for each request that bears it.
// In the end the test asks for them with `GET <a request's path>/__tracemark`.
import type { Statement } from './account.js';
import type { Place } from './budget/model.js';

export const COOKIE_START = 'tracemark-profile-';
/** A response has `Server-Timing: tracemark-profile;desc=SERVER.NUMBER.PROFILE` for each such cookie. */
export const RECEIPT_NAME = 'tracemark-profile';
/** Holds `SERVER PROFILE`, and then `last` to take the accounts and end the profile. */
export const PROFILE_HEADER = 'x-tracemark-profile';

export interface ProfiledRequest {
  number: number;
  /** The method and the path. */
  name: string;
  /** Its response has not closed. */
  isOpen: boolean;
  /** It may yet make calls: it is open, or one of its calls is. */
  isBusy: boolean;
  /** In the last answer alone. */
  statement?: Statement;
}

export interface ProfileAnswer {
  /** Without those that are over and made no call. */
  requests: ProfiledRequest[];
  /** The first request that the server still knows of. */
  firstNumber: number | null;
  /** Requests that were past its limits. */
  dropped: number;
  known: Place[];
}
