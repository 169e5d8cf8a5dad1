import { BASE } from "../api/client";
import { outages, paused } from "../api/live";
import { href } from "../place";
import { useStore } from "../store";
import { theme, toggleTheme } from "./theme";
import { VIEWS, type View } from "./views";

export function Header({ current }: { current: View | undefined }) {
  const isPaused = useStore(paused);
  const isStale = useStore(outages).size > 0;
  const [tone, state] = isPaused ? ["warn", "Paused"] : isStale ? ["bad", "Stale"] : ["good", "Live"];
  return (
    <header class="top">
      <span class="brand">
        <img src={`${BASE}/icon.svg`} alt="" />
        PIM Fabric
      </span>
      <nav aria-label="Views">
        {VIEWS.map((view) => (
          <a
            key={view.id}
            href={href(view.id)}
            aria-current={view === current ? "page" : undefined}
            aria-keyshortcuts={view.key}
            title={`Key ${view.key.toUpperCase()}`}
          >
            {view.title}
          </a>
        ))}
      </nav>
      <button type="button" title={isPaused ? "Resume (P)" : "Pause (P)"} onClick={() => paused.set(!isPaused)}>
        <span class={`dot ${tone}`} /> {state}
      </button>
      <button type="button" title="Switch the theme (T)" onClick={toggleTheme}>
        {useStore(theme) === "dark" ? "Light" : "Dark"}
      </button>
    </header>
  );
}
