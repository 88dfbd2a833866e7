const STAGES = { gibbs: gibbsStage, ibss: ibssStage, shotgun: shotgunStage };

class Player {
  constructor(root) {
    const part = (name) => root.querySelector(`.${name}`);
    this.root = root;
    for (const name of ["play", "speed", "scrubber", "where", "says", "stage"]) this[name] = part(name);
    this.at = 0;
    this.play.onclick = () => this.toggle();
    part("back").onclick = () => this.jump(this.at - 1);
    part("forward").onclick = () => this.jump(this.at + 1);
    this.scrubber.oninput = () => this.jump(Number(this.scrubber.value));
    root.onkeydown = (event) => this.press(event);
    new ResizeObserver(() => this.stage.clientWidth !== this.width && this.build()).observe(this.stage);
  }

  load({ animation, truth }) {
    if (animation === this.source && truth === this.animation.truth) return;
    if (animation !== this.source) {
      this.pause();
      this.at = 0;
    }
    this.source = animation;
    this.animation = { ...JSON.parse(animation), truth };
    this.last = this.scrubber.max = this.animation.frames.length - 1;
    this.build();
  }

  build() {
    this.width = this.stage.clientWidth;
    this.stage.replaceChildren();
    this.parts = this.width ? STAGES[this.animation.kind](this.stage, this.animation) : [];
    this.show(this.at);
  }

  show(at) {
    this.at = this.scrubber.value = clamp(at, 0, this.last);
    const frame = this.animation.frames[this.at];
    this.root.style.setProperty("--glide", `${Math.min(0.2, this.playing ? 0.8 / this.speed.value : 1)}s`);
    this.where.textContent = frame.where;
    this.says.textContent = frame.says;
    set(this.scrubber, { "aria-valuetext": frame.where });
    for (const part of this.parts) part(frame, this.at);
  }

  jump(at) {
    this.pause();
    this.show(at);
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = 0;
    this.play.textContent = "Play";
    set(this.says, { "aria-live": "polite" });
  }

  toggle() {
    if (this.playing) return this.pause();
    this.play.textContent = "Pause";
    set(this.says, { "aria-live": "off" });
    this.show(this.at < this.last ? this.at + 1 : 0);
    let [before, due] = [performance.now(), 0];
    const tick = (now) => {
      // A hidden tab gets no ticks, and must not skip ahead on its return.
      due += (clamp(now - before, 0, 250) / 1000) * this.speed.value;
      before = now;
      if (due >= 1) this.show(this.at + Math.floor(due));
      due %= 1;
      if (this.at === this.last || !this.root.isConnected) this.pause();
      else this.playing = requestAnimationFrame(tick);
    };
    this.playing = requestAnimationFrame(tick);
  }

  press(event) {
    const { key, target } = event;
    if (target === this.speed || event.altKey || event.ctrlKey || event.metaKey) return;
    const to = { ArrowLeft: this.at - 1, ArrowRight: this.at + 1, Home: 0, End: this.last }[key];
    if (to !== undefined) this.jump(to);
    else if (key === " " && target.tagName !== "BUTTON") this.toggle();
    else return;
    event.preventDefault();
  }
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".player");
  (root.player ??= new Player(root)).load(data);
}
