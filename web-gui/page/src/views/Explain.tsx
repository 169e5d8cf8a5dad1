import { useLive } from "../api/live";
import type { Explanation } from "../api/model";
import { streamName, words } from "../format";
import { Field, valuesOf } from "../parts/Field";
import { Notice, Pending } from "../parts/Notice";
import { go, href, usePlace } from "../place";

function Answer({ source, group, interface: name, arrives, summary, advice, steps }: Explanation) {
  return (
    <>
      <div class={`verdict ${arrives ? "good" : "bad"}`}>
        <h2>
          {streamName({ source, group })} {arrives ? "arrives" : "does not arrive"}
          {name !== null && ` on ${name}`}
        </h2>
        <p>{summary}</p>
        {advice !== null && (
          <p>
            <strong>What to do:</strong> {advice}
          </p>
        )}
        <p class="links">
          <a href={href("fabric", { group, source })}>Show the tree</a>
          <a href={href("timeline", { group })}>Timeline of this group</a>
        </p>
      </div>
      <ol class="steps" aria-label="Checks">
        {steps.map((step) => (
          <li key={step.check + step.text}>
            <span class={`mark ${step.ok ? "good" : "bad"}`} role="img" aria-label={step.ok ? "Passed" : "Failed"}>
              {step.ok ? "✓" : "✕"}
            </span>
            <strong>{words(step.check)}</strong>
            <span>{step.text}</span>
          </li>
        ))}
      </ol>
    </>
  );
}

export function Explain() {
  const { group, source, interface: name } = usePlace().params;
  const { data, error } = useLive("/explain", group ? { group, source, interface: name } : null);
  return (
    <section class="explain">
      <form
        class="question"
        aria-label="Which stream"
        onSubmit={(event) => {
          event.preventDefault();
          go(valuesOf(event.currentTarget));
        }}
      >
        <Field name="group" value={group} hint="232.1.1.1" required error={error} />
        <Field name="source" value={source} hint="any" error={error} />
        <Field name="interface" value={name} hint="any receiver's" error={error} />
        <button type="submit" class="primary">
          Explain
        </button>
      </form>
      {!group && (
        <Notice title="Why does this receiver get nothing?">
          Name a group. The fabric follows it from the receiver's interface back to the source, and says how it arrives
          or what stops it first.
        </Notice>
      )}
      {group && (data ? <Answer {...data} /> : <Pending error={error} />)}
    </section>
  );
}
