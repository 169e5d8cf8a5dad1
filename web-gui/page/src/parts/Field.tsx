// The inputs that name a source, a group and an interface.
import { useId } from "preact/hooks";
import type { RequestError } from "../api/client";
import { useLive } from "../api/live";

export type FieldName = "source" | "group" | "interface";

const LABELS = { source: "Source", group: "Group", interface: "Interface" };

interface Props {
  readonly name: FieldName;
  readonly value?: string | undefined;
  readonly hint: string;
  readonly required?: boolean;
  readonly error?: RequestError | undefined;
}

/** It keeps what the user types, and starts afresh when `value` changes. */
export function Field({ name, value = "", hint, required, error }: Props) {
  const list = useId();
  const topology = useLive("/topology", name === "interface" ? {} : null).data;
  return (
    <label class="field">
      {LABELS[name]}
      <input
        ref={(input) => {
          if (input && input.defaultValue !== value) {
            input.defaultValue = value;
            input.value = value;
          }
        }}
        name={name}
        placeholder={hint}
        required={required}
        list={topology && list}
        aria-invalid={error?.parameter === name}
        autocomplete="off"
        spellcheck={false}
      />
      <datalist id={list}>
        {topology?.interfaces.map((edge) => (
          <option key={edge.name} value={edge.name} />
        ))}
      </datalist>
    </label>
  );
}

export function valuesOf(form: HTMLFormElement): Record<FieldName, string> {
  const data = new FormData(form);
  const text = (name: FieldName) => String(data.get(name) ?? "").trim();
  return { source: text("source"), group: text("group"), interface: text("interface") };
}
