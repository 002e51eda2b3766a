import type { PacketType, StreamType } from "../../packet-type.js";
import type { Source } from "../counters.js";
import type { Kind } from "../ledger.js";
import type { Header } from "./headers.js";

/** A form of header that has been weighed and accepted. One that is the same again need not be weighed. */
export interface HeaderForm {
  readonly type: PacketType;
  readonly kind: Kind;
  readonly source: Source;
  readonly rank: number;
  readonly size: number;
  /** Whether its definition has no other size. */
  readonly fixed: boolean;
  /** Whether the dictionary names this very size, and so expects whatever it leaves over. */
  readonly listed: boolean;
  /** Whether its checksum alone proves it. */
  readonly proven: boolean;
  /** Whether it bears out the packet before it, whatever its count. */
  readonly strong: boolean;
}

const MAX_FORMS_PER_LEAD = 8;

/** The forms of header that a stream has had, by the first two bytes of their packets. */
export class HeaderForms {
  /** The bytes before each packet of a form. */
  gap = 0;
  readonly #stream: StreamType;
  readonly #reach: number;
  readonly #byLead = new Map<number, HeaderForm[]>();
  #lastLead = -1;
  #last: HeaderForm[] | undefined;
  #sources = 0;

  constructor(stream: StreamType, reach: number) {
    this.#stream = stream;
    this.#reach = reach;
  }

  /** Forgets all forms if what they were weighed by has changed: the usual prefix, or the number of APIDs. */
  assume(gap: number, sources: number): void {
    if (gap === this.gap && sources === this.#sources) return;
    this.gap = gap;
    this.#sources = sources;
    this.#byLead.clear();
    this.#lastLead = -1;
  }

  has(lead: number, { type, rank, at, end, apid }: Header): boolean {
    const same = (form: HeaderForm): boolean =>
      form.type === type && form.size === end - at && form.rank === rank && form.source.apid === apid;
    return this.#byLead.get(lead)?.some(same) === true;
  }

  add(lead: number, form: HeaderForm): void {
    this.#byLead.set(lead, [form, ...(this.#byLead.get(lead) ?? []).slice(0, MAX_FORMS_PER_LEAD - 1)]);
    this.#lastLead = -1;
  }

  /** The form of the header at `start`, if it has one and its size is foreseen. `length` is that of the window. */
  find(view: DataView, start: number, length: number): HeaderForm | undefined {
    const at = start + this.gap;
    if (at + this.#reach > length) return undefined;
    const lead = view.getUint16(at);
    if (lead !== this.#lastLead) {
      this.#lastLead = lead;
      this.#last = this.#byLead.get(lead);
    }
    const forms = this.#last;
    if (forms === undefined) return undefined;
    const stream = this.#stream;
    const { framing } = stream;
    const rank = framing.rank(view, at);
    const size = framing.size(view, at);
    const apid = framing.apid === undefined ? 0 : framing.apid(view, at);
    let type: PacketType | undefined;
    for (let i = 0; i < forms.length; i++) {
      const form = forms[i]!;
      if (form.size !== size || form.rank !== rank || form.source.apid !== apid) continue;
      if (form.type !== (type ??= stream.select(view, at, Math.min(size, length - at)))) continue;
      if (!form.fixed && form.source.lastSize !== size) return undefined;
      if (framing.idle?.(view, at) === true || (at > start && !stream.prefix!.accepts(view, start))) return undefined;
      return form;
    }
    return undefined;
  }
}
