// The tier `split` runs whole files of `basic` again. A test with no topology would run twice.
beforeEach(() => {
  if (/\bsplit\b/.test(expect.getState().currentTestName)) return;
  throw new Error('This test is not named for its topology. Move it to a file that has none.');
});
