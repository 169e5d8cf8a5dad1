import { useMemo, useState } from "preact/hooks";
import { addJoin, RequestError, removeJoin } from "../api/client";
import { refreshNow } from "../api/live";
import type { Join, Outcome } from "../api/model";
import { streamName } from "../format";
import { Badge } from "../parts/Badge";
import { addressColumn, type Column, GROUP, INTERFACE } from "../parts/column";
import { Field, valuesOf } from "../parts/Field";
import { List } from "../parts/List";

const state = (join: Join) => (join.active ? "active" : "interface is gone");

function columns(remove: (join: Join) => void): Column<Join>[] {
  const removal = (join: Join) => (
    <button type="button" aria-label={`Remove ${streamName(join)} on ${join.interface}`} onClick={() => remove(join)}>
      Remove
    </button>
  );
  return [
    GROUP,
    addressColumn("Source", (join) => join.source ?? "*"),
    INTERFACE,
    { title: "State", text: state, cell: (join) => <Badge tone={join.active ? "good" : "warn"}>{state(join)}</Badge> },
    {
      title: "Added by",
      text: (join) => join.origin,
      cell: (join) => (
        <>
          {join.origin} {join.origin === "operator" && removal(join)}
        </>
      ),
    },
  ];
}

export function Joins() {
  const [result, setResult] = useState<{ message: string } | RequestError>();
  const error = result instanceof RequestError ? result : undefined;

  async function report(change: Promise<Outcome>): Promise<void> {
    setResult(await change.catch(RequestError.from));
    refreshNow();
  }

  return (
    <List
      path="/joins"
      noun="static join"
      rowsOf={(reply) => reply.joins}
      keyOf={(join) => `${streamName(join)} ${join.origin} ${join.interface}`}
      columns={useMemo(() => columns((join) => report(removeJoin(join))), [])}
      filters={[]}
      whenEmpty="A static join sends a group to an interface as if a host there had asked for it."
    >
      <h2>Add a static join</h2>
      <form
        class="question"
        aria-label="Add a static join"
        onSubmit={(event) => {
          event.preventDefault();
          void report(addJoin(valuesOf(event.currentTarget)));
        }}
      >
        <Field name="group" hint="239.1.1.1" required error={error} />
        <Field name="source" hint="any" error={error} />
        <Field name="interface" hint="name" required error={error} />
        <button type="submit" class="primary">
          Add
        </button>
        <output class={error ? "bad" : "good"}>{result?.message}</output>
      </form>
    </List>
  );
}
