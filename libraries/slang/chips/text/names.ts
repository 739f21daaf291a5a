/** What TeX's names stand for. The build reads this too, to choose the glyphs of the font. */

const pairs = (text: string): Map<string, string> =>
  new Map(
    text
      .trim()
      .split(/\s+/)
      .map((pair) => pair.split('=') as [string, string]),
  );

export const CHARACTERS = /* @__PURE__ */ pairs(`
  alpha=α beta=β gamma=γ delta=δ epsilon=ε varepsilon=ε zeta=ζ eta=η theta=θ vartheta=ϑ iota=ι kappa=κ
  lambda=λ mu=μ nu=ν xi=ξ omicron=ο pi=π varpi=ϖ rho=ρ varrho=ϱ sigma=σ varsigma=ς tau=τ upsilon=υ phi=ϕ
  varphi=φ chi=χ psi=ψ omega=ω Alpha=Α Beta=Β Gamma=Γ Delta=Δ Epsilon=Ε Zeta=Ζ Eta=Η Theta=Θ Iota=Ι
  Kappa=Κ Lambda=Λ Mu=Μ Nu=Ν Xi=Ξ Omicron=Ο Pi=Π Rho=Ρ Sigma=Σ Tau=Τ Upsilon=Υ Phi=Φ Chi=Χ Psi=Ψ Omega=Ω
  times=× cdot=· pm=± mp=∓ div=÷ ast=∗ star=⋆ circ=∘ bullet=• odot=⊙ oplus=⊕ otimes=⊗ ominus=⊖ sun=⊙ earth=⊕
  le=≤ leq=≤ ge=≥ geq=≥ ne=≠ neq=≠ ll=≪ gg=≫ sim=∼ simeq=≃ approx=≈ equiv=≡ propto=∝ lesssim=≲ gtrsim=≳
  la=≲ ga=≳ lt=< gt=> in=∈ subset=⊂ cup=∪ cap=∩ perp=⊥ parallel=∥ mid=| vert=| langle=⟨ rangle=⟩
  to=→ rightarrow=→ leftarrow=← uparrow=↑ downarrow=↓ leftrightarrow=↔ Rightarrow=⇒ Leftarrow=⇐
  infty=∞ partial=∂ nabla=∇ sum=∑ prod=∏ int=∫ oint=∮ surd=√ hbar=ℏ ell=ℓ prime=′ dagger=† ddagger=‡
  deg=° degree=° arcdeg=° arcmin=′ arcsec=″ micron=µm AA=Å angstrom=Å aa=å ss=ß o=ø O=Ø ae=æ AE=Æ S=§
  ldots=… dots=… cdots=⋯ triangle=△ diamond=⋄ square=□ forall=∀ exists=∃ backslash=\\ lbrace={ rbrace=}
  log=log ln=ln exp=exp sin=sin cos=cos tan=tan sinh=sinh cosh=cosh tanh=tanh min=min max=max lim=lim
`);

/** Unicode's combining characters, for the accents that go with letters of text. */
export const LETTER_ACCENTS = /* @__PURE__ */ pairs('\'=\u0301 `=\u0300 "=\u0308');

export const ACCENTS = /* @__PURE__ */ pairs('hat=ˆ tilde=˜ dot=˙ ddot=¨ vec=→');

/** In ems. */
export const SPACES = /* @__PURE__ */ pairs(',=0.17 :=0.22 ;=0.28 !=-0.17 /=0.05 quad=1 qquad=2');

export const FONTS = /* @__PURE__ */ pairs(`
  rm=roman sf=roman tt=roman mathrm=roman textrm=roman text=roman mbox=roman hbox=roman mathsf=roman
  it=italic sl=italic em=italic cal=italic mathit=italic textit=italic emph=italic mathcal=italic
  bf=bold mathbf=bold textbf=bold gr=greek oe=fraktur mathfrak=fraktur
`);

const LATIN = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const GREEK = 'ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖαβχδεφγηιϕκλμνοπθρστυϖωξψζ';
/** Five capitals were in Unicode before the rest. */
const EARLY_FRAKTUR: Record<string, string> = { C: 'ℭ', H: 'ℌ', I: 'ℑ', R: 'ℜ', Z: 'ℨ' };
const FIRST_FRAKTUR = 0x1d504;

/** The Greek and Old English fonts are other characters of Unicode. */
export function letterIn(font: string, letter: string): string {
  const at = letter.length === 1 ? LATIN.indexOf(letter) : -1;
  if (at < 0) return letter;
  if (font === 'fraktur') return EARLY_FRAKTUR[letter] ?? String.fromCodePoint(FIRST_FRAKTUR + at);
  return font === 'greek' ? GREEK[at] : letter;
}
