// The main view: streams on the left, the drawing in the middle, the chosen stream in words on the right.
import { useMemo } from "preact/hooks";
import { useLive } from "../api/live";
import { MOST_ROWS } from "../api/model";
import { Notice, Pending } from "../parts/Notice";
import { adjust, go, usePlace } from "../place";
import { Drawing } from "./Drawing";
import { Legend } from "./Legend";
import { StreamDetail } from "./StreamDetail";
import { StreamList } from "./StreamList";
import { drawScene } from "./scene";
import { partUsedBy, useStream } from "./stream";

/** With more switches than this, labels are too small to read, so a chosen tree is at first drawn alone. */
const LEGIBLE_SWITCHES = 16;

export function Fabric() {
  const { group, source, show } = usePlace().params;
  const { data: topology, error } = useLive("/topology");
  const members = useLive("/groups", { limit: MOST_ROWS }).data?.groups;
  const { data: stream, error: streamError } = useStream(group, source);
  const treeOnly = show ? show === "tree" : (topology?.switches.length ?? 0) > LEGIBLE_SWITCHES;

  const scene = useMemo(() => {
    const part = topology && stream && treeOnly ? partUsedBy(stream, topology) : topology;
    return part && drawScene(part, members ?? [], stream);
  }, [topology, members, stream, treeOnly]);

  function content() {
    if (!scene) {
      return <Pending error={error} />;
    }
    if (topology?.switches.length === 0) {
      return (
        <Notice title="No switch is connected">
          Point your OpenFlow 1.3 switches at this ONOS, on TCP port 6653. They appear here as they connect.
        </Notice>
      );
    }
    return (
      <>
        <Drawing scene={scene} subject={`${source} ${group} ${treeOnly}`} onPick={(name) => go({ interface: name })}>
          {group && (
            <label>
              <input
                type="checkbox"
                checked={treeOnly}
                onChange={() => adjust({ show: treeOnly ? "fabric" : "tree" })}
              />
              Tree only
            </label>
          )}
        </Drawing>
        <Legend lit={Boolean(group)} />
      </>
    );
  }

  return (
    <div class="fabric">
      <StreamList />
      <section class="canvas" aria-label="Drawing of the fabric">
        {content()}
      </section>
      {group && <StreamDetail group={group} source={source} stream={stream} error={streamError} topology={topology} />}
    </div>
  );
}
