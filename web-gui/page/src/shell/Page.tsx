import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { useLive } from "../api/live";
import { Notice } from "../parts/Notice";
import { href, usePlace } from "../place";
import { Banners } from "./Banners";
import { Footer } from "./Footer";
import { Header } from "./Header";
import { onShortcut } from "./shortcuts";
import { VIEWS } from "./views";

export function Page() {
  const place = usePlace();
  const status = useLive("/status").data;
  const main = useRef<HTMLElement>(null);
  const view = VIEWS.find((each) => each.id === place.view);

  useEffect(() => {
    document.title = `${view?.title ?? "Not found"} · PIM Fabric`;
  }, [view]);
  useLayoutEffect(() => {
    addEventListener("keydown", onShortcut);
    return () => removeEventListener("keydown", onShortcut);
  }, []);

  return (
    <>
      <button type="button" class="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Header current={view} />
      <Banners status={status} />
      <main ref={main} tabIndex={-1} key={place.view}>
        <h1 class="unseen">{view?.title}</h1>
        {view ? (
          <view.Content />
        ) : (
          <Notice title={`There is no view named “${place.view}”`}>
            <a href={href("fabric")}>Go to the fabric</a>
          </Notice>
        )}
      </main>
      <Footer status={status} />
    </>
  );
}
