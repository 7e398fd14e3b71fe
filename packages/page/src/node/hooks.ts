import { useEffect, useState } from "preact/hooks";
import { socket } from "./connection.ts";
import { messageOf } from "./http.ts";
import type { Socket, Subscription } from "./socket.ts";

/** Neither a value nor an error while it loads. */
export interface Loaded<Value> {
  readonly value?: Value | undefined;
  readonly error?: string | undefined;
  /** False for what came over an earlier connection, and may no longer hold. */
  readonly isCurrent?: boolean;
}

export interface Sink<Value> {
  /** `before` is undefined at the first change on each connection. */
  change(next: (before: Value | undefined) => Value): void;
  fail(cause: string): void;
}

/** Runs `open` for each subject, which is compared as JSON, and connection. Null asks for nothing. */
export function useSource<Subject, Value>(
  subject: Subject | null,
  open: (socket: Socket, sink: Sink<Value>, subject: Subject) => () => void,
): Loaded<Value> {
  const key = JSON.stringify(subject);
  const current = socket.value;
  const [kept, keep] = useState<{ key: string; from: Socket; loaded: Loaded<Value> } | null>(null);
  useEffect(() => {
    if (subject === null || !current) return undefined;
    let value: Value | undefined;
    let isWanted = true;
    const show = (loaded: Loaded<Value>): void => {
      if (isWanted && socket.peek() === current) keep({ key, from: current, loaded });
    };
    const sink: Sink<Value> = {
      change(next) {
        value = next(value);
        show({ value });
      },
      fail: (error) => show({ error }),
    };
    const close = open(current, sink, subject);
    return () => {
      isWanted = false;
      close();
    };
  }, [key, current]);
  return kept?.key === key ? { ...kept.loaded, isCurrent: kept.from === current } : {};
}

/** Asks again after as many milliseconds as `pause` gives, if any. A failure gives it no answer. */
export function useAnswer<Subject, Value>(
  subject: Subject | null,
  ask: (subject: Subject, socket: Socket) => Promise<Value>,
  pause?: (answer: Value | undefined) => number | false,
): Loaded<Value> {
  return useSource<Subject, Value>(subject, (current, sink, asked) => {
    let timer: number | undefined;
    let isOpen = true;
    const load = async (): Promise<void> => {
      let answer: Value | undefined;
      try {
        const value = await ask(asked, current);
        sink.change(() => value);
        answer = value;
      } catch (error) {
        sink.fail(messageOf(error));
      }
      const ms = pause?.(answer);
      if (isOpen && ms) timer = setTimeout(load, ms);
    };
    load();
    return () => {
      isOpen = false;
      clearTimeout(timer);
    };
  });
}

export function useInfo<Answer>(request: Subscription | null, everyMs?: number): Loaded<Answer> {
  return useAnswer(
    request,
    (asked, current) => current.info<Answer>(asked),
    () => everyMs ?? false,
  );
}

/** `initial` is for a feed that says nothing while it has nothing. */
export function useFeed<Data, Value>(
  subscription: Subscription | null,
  fold: (data: Data, before: Value | undefined) => Value,
  initial?: Value,
): Loaded<Value> {
  return useSource<Subscription, Value>(subscription, (current, sink, wanted) => {
    if (initial !== undefined) sink.change(() => initial);
    const onData = (data: Data): void => sink.change((before) => fold(data, before));
    return current.subscribe(wanted, { onData, onError: sink.fail });
  });
}

export function useView<Data>(subscription: Subscription | null): Loaded<Data> {
  return useFeed(subscription, (data: Data) => data);
}

/** The same state of loading, for a part of the value. */
export function partOf<Value, Part>(
  loaded: Loaded<Value>,
  pick: (value: Value) => Part,
): Loaded<Part> {
  return { ...loaded, value: loaded.value === undefined ? undefined : pick(loaded.value) };
}
