// What the user must know in every view: that the data is stale, the configuration not the intended one, or a limit reached.
import { outages, useLive } from "../api/live";
import { MOST_ROWS, type Problem, type Status } from "../api/model";
import { clock, count, number, words } from "../format";
import { href } from "../place";
import { useStore } from "../store";
import { limitName } from "../views/Limits";

const LATELY_SECONDS = 60;

function Problems({ problems }: { problems: readonly Problem[] }) {
  return (
    <ul>
      {problems.map((problem) => (
        <li key={problem.path + problem.message}>
          <code>
            {problem.path}
            {problem.value !== null && ` = ${problem.value}`}
          </code>
          {` ${problem.message}. ${problem.mend}.`}
        </li>
      ))}
    </ul>
  );
}

function Configuration({ state, appliedAt, refusedAt, errors, warnings }: Status["configuration"]) {
  return (
    <>
      {state === "none" && (
        <div class="banner warn" role="status">
          <strong>PIM Fabric has no configuration yet.</strong> List its interfaces in ONOS's network configuration,
          under <code>apps/org.pimfabric/pim</code>.
        </div>
      )}
      {state === "refused" && (
        <div class="banner bad" role="alert">
          <strong>The configuration was refused{refusedAt && ` at ${clock(refusedAt)}`}.</strong>{" "}
          {appliedAt ? `The one applied at ${clock(appliedAt)} is still running.` : "None is running."}
          <Problems problems={errors} />
        </div>
      )}
      {warnings.length > 0 && (
        <details class="banner warn">
          <summary>The configuration has {count(warnings.length, "warning")}</summary>
          <Problems problems={warnings} />
        </details>
      )}
    </>
  );
}

function Refusals() {
  const limits = useLive("/limits", { limit: MOST_ROWS }).data?.limits ?? [];
  const [first, ...others] = limits.filter((limit) => (limit.lastRefusedSeconds ?? Infinity) < LATELY_SECONDS);
  return first ? (
    <div class="banner warn" role="status">
      <strong>New state has been refused in the last minute.</strong> The limit on {words(first.family)}{" "}
      {limitName(first)} {first.interface === null ? "in the whole fabric" : `on ${first.interface}`} is{" "}
      {number(first.limit)}.{" "}
      <a href={href("limits")}>
        {others.length > 0 ? `See it and ${count(others.length, "other")}` : "See the limits"}
      </a>
    </div>
  ) : null;
}

/** What a switch lacks is no news, and stands in the Switches view. */
function SwitchProblems({ problems }: Pick<Status, "problems">) {
  const [first, ...others] = problems.filter((problem) => problem.kind !== "lack");
  return first ? (
    <div class="banner bad" role="alert">
      <strong>{first.message}</strong> {others.length > 0 && `The Switches view has ${others.length} more.`}
    </div>
  ) : null;
}

export function Banners({ status }: { status: Status | undefined }) {
  const [outage] = useStore(outages).values();
  return (
    <>
      {outage && (
        <div class="banner bad" role="alert">
          <strong>{outage.message}</strong> What you see has not been updated since {clock(outage.since)}. The page
          keeps trying.
        </div>
      )}
      {status && <Configuration {...status.configuration} />}
      {status && <SwitchProblems problems={status.problems} />}
      <Refusals />
    </>
  );
}
