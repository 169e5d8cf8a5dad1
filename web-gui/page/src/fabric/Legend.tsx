export function Legend({ lit }: { lit: boolean }) {
  return (
    <p class="legend">
      {lit ? (
        <>
          <span class="line source">source tree</span>
          <span class="line shared">shared tree</span>
          <span class="line dense">dense flood</span>
          <span class="line good">backup path</span>
          <span class="faint">Small numbers are switch ports.</span>
        </>
      ) : (
        <span class="faint">Choose a stream to light its tree, or an interface to list its streams.</span>
      )}
    </p>
  );
}
