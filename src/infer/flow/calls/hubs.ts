// Hubs. All calls of one name on values that are not told apart go through one, so that each target is linked once, and
// not once for each call.

import { cached } from "../../../core/cached.ts";
import { Refinement } from "../../../solve/refinement.ts";
import type { Arguments, CallRole, CallSite, Operands, Point, Sets, Values } from "../facts.ts";
import type { Cover } from "../unknowns.ts";

export interface CallForm extends Arguments {
  readonly role: CallRole;
  readonly operands: Operands;
  readonly receiver: Values | undefined;
  readonly result: Values;
}

export function callSite(point: Point | undefined, form: CallForm): CallSite {
  const { role, operands, args, spread, construct, readsOnly, receiver, result } = form;
  const site = {
    point,
    role,
    operands,
    args,
    spread,
    construct,
    readsOnly,
    receiver,
    result,
    edges: [],
    exits: [],
    hubs: [],
    clients: [],
  };
  if (point) cached(point.copy.calls, point.value, () => []).push(site);
  return site;
}

export class Hubs {
  private readonly hubs = new Map<Cover | undefined, Map<string, CallSite>>();
  /** A hub that reaches nothing takes in no arguments, which would crowd its sets for no gain. */
  private readonly awake = new Set<CallSite>();

  constructor(private readonly sets: Sets) {}

  /** Sends the call through the hub for that member of `owner`, or for its own values. `open` finds a new hub's targets. */
  join(site: CallSite, owner: Cover | undefined, member: string | undefined, open: (hub: CallSite) => void): CallSite {
    const { sets } = this;
    const { role, args, spread, construct, readsOnly } = site;
    const key = [role, args.length, spread !== undefined, construct, readsOnly, member].join();
    const hub = cached(
      cached(this.hubs, owner, () => new Map<string, CallSite>()),
      key,
      () => {
        const made = callSite(undefined, {
          role,
          operands: { args: [] },
          args: args.map(() => sets.setOf()),
          spread: spread && sets.setOf(),
          construct,
          readsOnly,
          receiver: member === undefined ? sets.setOf() : undefined,
          result: sets.setOf(),
        });
        sets.defer(() => open(made));
        return made;
      },
    );
    if (hub === site || site.hubs.includes(hub)) return hub;
    site.hubs.push(hub);
    hub.clients.push(site);
    if (this.awake.has(hub)) this.connect(site, hub);
    return hub;
  }

  /** The call has a target. */
  wake(site: CallSite): void {
    if (site.point !== undefined || this.awake.has(site)) return;
    this.awake.add(site);
    for (const client of [...site.clients]) this.connect(client, site);
  }

  private connect(site: CallSite, hub: CallSite): void {
    const { sets } = this;
    site.args.forEach((values, index) => sets.listen(values, hub.args[index]!));
    if (site.spread) sets.listen(site.spread, hub.spread!);
    if (hub.receiver) sets.listen(site.receiver ?? sets.setOf(Refinement.undefined), hub.receiver);
    sets.listen(hub.result, site.result);
  }
}
