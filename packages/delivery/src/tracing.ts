import { asProblem, type Message, type RequestHeaders } from '@belfry/protocol';
import { propagation, ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { Attributes, Context, Span, Tracer } from '@opentelemetry/api';
import type { Logger } from 'pino';

/** One step of a message. No attribute holds a token; a subscription is named by its id. */
export class Step {
  readonly #tracing: Tracing;
  readonly #name: string;
  readonly #span: Span;

  constructor(
    tracing: Tracing,
    name: string,
    kind: SpanKind,
    parent: Context,
    attributes: Attributes,
  ) {
    this.#tracing = tracing;
    this.#name = name;
    this.#span = tracing.tracer.startSpan(name, { kind, attributes }, parent);
  }

  /** What carries the trace to the next process, if it is being recorded. */
  get traceparent(): string | undefined {
    const { traceId, spanId } = this.#span.spanContext();
    return this.#span.isRecording() ? `00-${traceId}-${spanId}-01` : undefined;
  }

  commit(subscriptionId: string): Step {
    const attributes = { 'db.system.name': 'postgresql', 'belfry.subscription.id': subscriptionId };
    return this.#child('commit', SpanKind.CLIENT, attributes);
  }

  publish(subject: string): Step {
    return this.#child('publish', SpanKind.PRODUCER, { 'messaging.destination.name': subject });
  }

  /** Ends the step of a request that was answered with this status, or refused with this error. */
  answered(outcome: { status: number } | { error: unknown }): void {
    const { status } = 'error' in outcome ? asProblem(outcome.error) : outcome;
    this.#span.setAttribute('http.response.status_code', status);
    this.end('error' in outcome ? outcome.error : undefined);
  }

  /** Ends the step of a push with what came of it. */
  concluded(result: string): void {
    this.#span.setAttribute('belfry.result', result);
    if (result !== 'taken') this.#span.setStatus({ code: SpanStatusCode.ERROR });
    this.end();
  }

  /** Also logs the step, with the ids that find it in a trace. */
  end(error?: unknown): void {
    const problem = error === undefined ? undefined : asProblem(error);
    if (problem) this.#span.setAttribute('error.type', problem.code);
    if (problem?.status === 503) this.#span.setStatus({ code: SpanStatusCode.ERROR });
    this.#span.end();

    const { traceId, spanId } = this.#span.spanContext();
    const level = problem?.code === 'internal_error' ? 'error' : 'debug';
    this.#tracing.log[level](
      { trace_id: traceId, span_id: spanId, code: problem?.code },
      this.#name,
    );
  }

  #child(name: string, kind: SpanKind, attributes: Attributes): Step {
    return new Step(this.#tracing, name, kind, trace.setSpan(ROOT_CONTEXT, this.#span), attributes);
  }
}

/** Follows a message from its sender's request to its delivery, in whichever process that is. */
export class Tracing {
  readonly tracer: Tracer;
  readonly log: Logger;

  constructor(tracer: Tracer, log: Logger) {
    this.tracer = tracer;
    this.log = log;
  }

  request(method: string, route: string, headers: RequestHeaders): Step {
    const attributes = { 'http.request.method': method, 'http.route': route };
    const parent = propagation.extract(ROOT_CONTEXT, headers);
    return new Step(this, `${method} ${route}`, SpanKind.SERVER, parent, attributes);
  }

  delivered({ traceparent, subscriptionId }: Message, again: boolean): void {
    const attributes = { 'belfry.subscription.id': subscriptionId, 'belfry.redelivery': again };
    this.#resume(traceparent, 'deliver', SpanKind.CONSUMER, attributes)?.end();
  }

  /** An attempt to hand a notification to a push service. */
  push(traceparent: string, attributes: Attributes): Step | undefined {
    return this.#resume(traceparent, 'push', SpanKind.CLIENT, attributes);
  }

  #resume(
    traceparent: string | undefined,
    name: string,
    kind: SpanKind,
    attributes: Attributes,
  ): Step | undefined {
    const [, traceId, spanId] = traceparent?.split('-') ?? [];
    if (!traceId || !spanId) return undefined;
    const remote = { traceId, spanId, traceFlags: 1, isRemote: true };
    return new Step(this, name, kind, trace.setSpanContext(ROOT_CONTEXT, remote), attributes);
  }
}
