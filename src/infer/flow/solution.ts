// The least solution of the whole program's constraints: puts each copy's scheme in force, as its blocks are reached.

import type { BlockId, Call, Fn, Program } from "../../core/program.ts";
import type { Type, TypeRef } from "../../core/types.ts";
import { Propagation, SetVariable } from "../../solve/propagation.ts";
import { Refinement } from "../../solve/refinement.ts";
import type { Constraint, Definition, Var } from "../schemes/scheme.ts";
import type { Schemes } from "../schemes/schemes.ts";
import { Accesses } from "./calls/accesses.ts";
import { Copies } from "./calls/copies.ts";
import { Dispatch } from "./calls/dispatch.ts";
import { callSite } from "./calls/hubs.ts";
import { Linking } from "./calls/linking.ts";
import { CAPS } from "./caps.ts";
import { type Copy, globalField, type HeapObject, type Point, type Sets, type Values } from "./facts.ts";
import { Filters, mayBeIn } from "./filters.ts";
import { Escapes } from "./heap/escapes.ts";
import { Heap } from "./heap/heap.ts";
import { presentIn } from "./heap/slots.ts";
import { CLIENT, FUNCTIONS, LIBRARY, OBJECT_COVERS, type Unknown, UNKNOWNS } from "./unknowns.ts";

export class Solution {
  readonly sets: Sets;
  readonly heap: Heap;
  readonly escapes: Escapes;
  readonly copies: Copies;
  readonly accesses: Accesses;

  private readonly linking: Linking;
  private readonly dispatch: Dispatch;
  private readonly filters: Filters;
  private readonly constants = new Map<Refinement, Values>();
  private questions: { readonly ref: TypeRef; readonly then: (type: Type) => void }[] = [];

  constructor(
    private readonly program: Program,
    schemes: Schemes,
  ) {
    this.sets = new Propagation<HeapObject, Unknown>({
      literals: CAPS.literals,
      groups: [
        { covers: OBJECT_COVERS, room: CAPS.objects },
        { covers: FUNCTIONS.bit, room: CAPS.functions },
      ],
      tokens: UNKNOWNS,
      absorb: (object) => this.heap.poolOf(object.cover).admit(object),
    });
    const { sets } = this;
    this.heap = new Heap(program, sets);
    this.filters = new Filters(program, sets, this.heap.slots);
    this.copies = new Copies(schemes, (copy) => this.reach(copy, 0));
    this.escapes = new Escapes(program, sets, this.heap, (callee, receiver, by) =>
      this.linking.enter(callee, receiver, by),
    );
    this.linking = new Linking(program, sets, this.heap, this.copies, this.escapes, (instance) =>
      this.accesses.built(instance),
    );
    const askType = (ref: TypeRef, then: (type: Type) => void): void => void this.questions.push({ ref, then });
    this.dispatch = new Dispatch(program, sets, this.heap, this.linking, this.escapes, askType);
    this.accesses = new Accesses(program, sets, this.heap, this.dispatch, this.linking);
  }

  /** Runs every module, and lets the outside use what the entry modules export. It also calls `entered`, in the copy that is returned. */
  solve(entered: Fn | undefined): Copy | undefined {
    const { program } = this;
    // The order of the files must not show in the order of anything here.
    const modules = program.modules.map((id) => program.functions[id]!);
    const pathOf = ({ span }: Fn): string => span.source.path;
    for (const fn of modules.toSorted((a, b) => (pathOf(a) < pathOf(b) ? -1 : Number(pathOf(a) > pathOf(b)))))
      this.copies.sharedOf(fn);
    for (const global of program.exported) this.escapes.escapeAll(this.heap.global(global), CLIENT);
    const entry = entered && this.linking.enterBlindly(entered);
    this.sets.settle();
    if (entry) this.linking.supplyReceiver(entry);
    // A question waits until all else has settled, whether or not its answer is already there.
    for (this.sets.settle(); this.questions.length > 0; this.sets.settle()) {
      const { questions } = this;
      this.questions = [];
      for (const { ref } of questions) program.types.want(ref);
      program.types.fetch();
      for (const { ref, then } of questions) then(program.types.of(ref));
    }
    this.sets.liftCaps();
    return entry;
  }

  private reach(copy: Copy, block: BlockId): void {
    if (copy.live[block]) return;
    copy.live[block] = 1;
    this.sets.defer(() => {
      for (const constraint of copy.scheme.constraints[block]!) this.apply(copy, constraint);
    });
  }

  private apply(copy: Copy, constraint: Constraint): void {
    switch (constraint.is) {
      case "inclusion":
        return this.sets.listen(this.setOf(copy, constraint.from), this.setOf(copy, constraint.to));
      case "use":
        return void this.setOf(copy, constraint.variable);
      case "guard": {
        const { block, subject, refinement } = constraint;
        if (subject === undefined) return this.reach(copy, block);
        return this.sets.when(
          this.setOf(copy, subject),
          (item) => mayBeIn(item, refinement),
          () => this.reach(copy, block),
        );
      }
      case "effect": {
        const operands = constraint.operands.map((each) => (each === undefined ? undefined : this.setOf(copy, each)));
        return this.perform({ copy, value: constraint.value }, operands, constraint.to);
      }
    }
  }

  private perform(point: Point, operands: readonly (Values | undefined)[], to: Var | undefined): void {
    const instruction = point.copy.fn.values[point.value]!;
    const first = operands[0]!;
    if (instruction.op === "call") this.call(point, instruction, operands, this.setOf(point.copy, to!));
    else if (instruction.op === "store") this.accesses.store(point, instruction, first, operands[1]!);
    else if (instruction.op === "escape") this.escapes.escapeAll(first, CLIENT);
    else if (instruction.op === "setGlobal")
      this.heap.store(this.heap.globals, {
        field: globalField(instruction.global),
        from: first,
        point,
        initial: false,
      });
  }

  private call(
    point: Point,
    call: Call,
    [callees, receivers, spread, ...given]: readonly (Values | undefined)[],
    result: Values,
  ): void {
    const { callee, target, construct, readsOnly = false } = call;
    const receiver = typeof callee === "string" ? undefined : receivers;
    const args = given.map((each) => each!);
    const site = callSite(point, {
      role: "call",
      operands: call,
      args,
      spread,
      construct,
      readsOnly,
      receiver,
      result,
    });
    if (target !== undefined) this.linking.linkStatic(site, this.program.functions[target]!);
    else if (typeof callee === "string")
      this.sets.listen(receivers!, (each) => this.dispatch.callMember(site, callee, each));
    else this.dispatch.callValues(site, callees!);
  }

  private setOf(copy: Copy, variable: Var): Values {
    const known = copy.sets[variable];
    if (known) return known;
    const definition = copy.scheme.definitions[variable]!;
    if (definition.is === "constant") return (copy.sets[variable] = this.constant(definition.primitives));
    const instruction = definition.is === "result" ? copy.fn.values[definition.value]! : undefined;
    if (instruction?.op === "global") return (copy.sets[variable] = this.heap.global(instruction.global));
    const set = (copy.sets[variable] = new SetVariable());
    if (definition.is !== "free") this.sets.defer(() => this.define(copy, definition, set));
    return set;
  }

  private constant(primitives: Refinement): Values {
    let set = this.constants.get(primitives);
    if (set === undefined) this.constants.set(primitives, (set = this.sets.setOf(primitives)));
    return set;
  }

  private define(copy: Copy, definition: Definition & { is: "filtered" | "stored" | "result" }, to: Values): void {
    if (definition.is === "stored") {
      const missed = (): void => this.sets.add(to, Refinement.undefined);
      return this.sets.listen(this.setOf(copy, definition.from), presentIn(this.sets, to, missed));
    }
    if (definition.is === "filtered")
      return this.filters.apply(this.setOf(copy, definition.from), definition.filter, to);
    const point = { copy, value: definition.value };
    const instruction = copy.fn.values[definition.value]!;
    const operands = definition.operands.map((each) => this.setOf(copy, each));
    if (instruction.op === "load") this.accesses.load(point, instruction, operands[0]!, operands[1], to);
    else if (instruction.op === "outside") this.sets.add(to, LIBRARY);
    else if (instruction.op === "object" || instruction.op === "array" || instruction.op === "closure") {
      const object = this.heap.objects.allocate(point, instruction, operands);
      copy.objects.set(point.value, object);
      this.sets.add(to, object);
      if (!copy.fn.span.source.model) this.accesses.built(object);
    }
  }
}
