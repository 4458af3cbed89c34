#import "results.typ": *
#import "tables.typ": *

#let title = "[Re] Fractal approach towards power-law coherency"
#let published-count = json("/workflow/published/statements.json").replications
#let replication = table-of("replication")
#let (exact, noise-floor, outside) = ("exact", "floor", "outside").map(table-of)
#let studies = ("dcca", "hxa", "dmca", "convergence", "fair", "efficiency", "size", "contest")
#let with-nulls = checks.wavelet_size.verdict != "not run"
#let every-cell = (studies + if with-nulls { ("nulls",) }).map(table-of).flatten() + outside
#let count = calc.min(..every-cell.map(cell => int(cell.replications)))
#let total(column) = every-cell.map(cell => cell.at(column, default: "")).filter(n => n != "").map(
  n => int(float(n)),
).sum(default: 0)
#let left-out = (replication + claims + findings).filter(row => row.verdict == "not run").len()
#let versions = json(bytes(sys.inputs.versions))
#let timing = json("timing.json")
#let levelling = "shared long memory too (null)"
#let local-slope = if checks.wavelet_slope_coverage.verdict != "not run" {
  value(table-of("intervals"), "truth", method: "wavelet slope", innovations: "Gaussian")
}
#let whittle-mse(length) = fixed(
  value(table-of("efficiency"), "mse", label: "Whittle", correlation: 1, length: length), 5,
)
#let picture(name, caption) = figure(image("/figures/" + name + ".pdf"), caption: caption)

#set document(title: title, date: none)
#set page(paper: "a4", margin: (x: 2.1cm, y: 2.1cm), numbering: "1")
#set text(size: 10.5pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.65em)
#set heading(numbering: "1.1")
#set math.equation(numbering: "(1)")
#set figure(placement: auto, gap: 0.5em)
#show heading: set block(above: 1.2em, below: 0.7em)
#show figure.caption: caption => align(left, text(size: 8.5pt, caption))
#show figure.where(kind: table): set figure.caption(position: top)

#text(size: 9pt, fill: luma(90))[Replication / Time series analysis]
#v(-0.5em)
#text(size: 18pt, weight: "bold", title)

The plcoherency project · seed #sys.inputs.seed · #grouped(count) replications per cell

#if count < published-count or left-out > 0 {
  block(width: 100%, inset: 8pt, stroke: 1pt)[
    *Reduced-size run.* The numbers and verdicts in this copy are not those of the full study.
    #if count < published-count [It has #grouped(count) replications per cell, where the original
      has #grouped(published-count).]
    #if left-out > 0 [Cells or checks not run: #left-out.]
  ]
}

#block(inset: (x: 1cm, y: 0.4em), text(size: 9.5pt)[
  *Abstract.* Kristoufek @original proposed three estimators of the power-law coherency $H_rho$ of two
  time series, built on DCCA, HXA and DMCA, and compared them by simulation. We rebuilt the study from
  its text.
  #backed(tables: "agrees")[The tables replicate: #measured("tables").]
  #backed(dmca_exact: "agrees", hxa_exact: "agrees")[At the original's fixed scales, the biases of DMCA
    and HXA are already present in the population, so more data does not remove them.]
  #backed(dcca_slope: "differs")[DCCA's variance stops falling, contrary to the original.]
  #backed(fair_grid: "agrees", fair_matched: "agrees")[DCCA comes last because of the scales it was
    given; on matched scales it is level with DMCA.]
  #backed(wavelet_size: "agrees", wavelet_power: "agrees", wavelet_slope_coverage: "agrees")[For data,
    we propose a wavelet test of whether the correlation falls, and a local slope with an interval.
    Neither needs a model of the spectra.]
  #backed(whittle_bound: "differs", exact_plain: "agrees")[A Whittle estimator's MSE is
    #range-of("whittle_bound") times the Cramér–Rao bound inside the original's model, from 5,000
    points on, but outside that model its interval is not to be trusted.]
])

= Introduction

Two series can move together from day to day and yet be unrelated from year to year. If their
correlation at scale $s$ falls like $rho(s) prop s^(2 H_rho)$, or equally their squared spectral
coherency like $K^2(omega) prop omega^(-4 H_rho)$, then
$ H_rho = H_(x y) - (H_x + H_y) \/ 2 <= 0, $
where $H_x$ and $H_y$ are the Hurst exponents and $H_(x y)$ is the bivariate one. The original study
@original estimates $H_rho$ from the slope of $log rho^2(s)$, with three definitions of $rho(s)$. It
recommends DMCA for general use and HXA for long series. We ask whether its numbers can be recovered
(@replicating), why they come out as they do (@explaining), and what to use instead (@instead).

A tag such as \[C1\] or \[F1\] names the computed check in the appendix that supports a sentence. If
that check's verdict changes, the sentence is withdrawn automatically.

= The replication <replicating>

== Method

*Process.* Each series is the sum of two fractionally integrated noises @process:
$ x_t = u_(1 t) + u_(2 t), quad y_t = u_(3 t) + u_(4 t), quad
  u_(i t) = sum_(n = 0)^oo Gamma(n + d_i) / (Gamma(n + 1) Gamma(d_i)) epsilon_(i, t - n), $
with $d = (0.4, 0.2, 0.2, 0.4)$ and Gaussian innovations $epsilon$ of unit variance. Only $epsilon_(2 t)$
and $epsilon_(3 t)$ are correlated, and “correlation” in the tables means theirs. So $H_x = H_y = 0.9$,
$H_(x y) = 0.7$ and $H_rho = -0.2$. All methods see the same series.

*Estimators.* Let $X_t$ and $Y_t$ be the cumulative sums of the demeaned series, $t = 1, dots, T$.
DCCA @dcca @coefficient, DMCA @dmca and HXA @hxa each measure a covariance at a scale $s$, $kappa$ or $tau$:
$ "DCCA:" quad & F_(x y) (s) = 1 / (N (s - 1)) sum_(t = 1)^(N s) (X_t - hat(X)_t) (Y_t - hat(Y)_t),
    & quad & N = floor(T \/ s), \
  "DMCA:" quad & F_(x y) (kappa) = 1 / (T - 2 m) sum_(t = m + 1)^(T - m) (X_t - macron(X)_t) (Y_t - macron(Y)_t),
    && m = (kappa - 1) \/ 2, \
  "HXA:" quad & F_(x y) (tau) = 1 / N sum_(k = 1)^N (X_(1 + k tau) - X_(1 + k tau - tau)) (Y_(1 + k tau) - Y_(1 + k tau - tau)),
    && N = floor((T - 1) \/ tau). $
Here $hat(X)$ is the least-squares line in each disjoint box of $s$ points, and $macron(X)_t$ is the mean of
$X_(t - m), dots, X_(t + m)$. With $rho = F_(x y) \/ sqrt(F_(x x) F_(y y))$, the estimate of $H_rho$ is a
quarter of the least-squares slope of $log rho^2$ on the log of the scale. We clip no estimate and drop
no replication.

*Readings.* The text leaves choices open. We settled them by which reading reproduces the published
tables. The agreement below therefore shows that one consistent reading exists; it was not a blind test.

- DCCA's step of 10 separates the scales, $s = s_min, s_min + 10, dots, T \/ 5$, and not the boxes.
- DMCA uses $kappa = 3, 5, dots, kappa_max$. The $kappa = 1$ that the original lists leaves no residual.
- HXA uses disjoint increments, and averages the slopes over $tau = 1, dots, tau^*$ for
  $tau^* = 5, dots, tau_max$.
- Series are drawn from the exact stationary law, by circulant embedding @embedding.
- The figure's lengths are not listed; we use eight from 500 to 100,000.

*Verdict.* For each published bias and SD, we divide the difference from ours by the combined Monte
Carlo error @simulation of the two studies. The SD's error comes from the fourth moment, because the
estimates have heavy tails. A cell agrees if both its $z$ scores lie within
±#fixed(value(replication, "z_bound"), 2), the 5% Bonferroni bound for #(2 * replication.len())
comparisons. Published values enter nowhere else.

== Results

#figure(side-by-side(), caption: [The three tables. In each pair the published value is on the
  left, in grey, and ours on the right. Cells that disagree are underlined.]) <tables>

#picture("convergence")[The original figure, redrawn: correlation 1, $s_min = 10$, $tau_max = 20$,
  $kappa_max = 21$. Bands are 95% Monte Carlo intervals.] <convergence>

@tables sets our values beside the published ones.
#backed(tables: "agrees")[They agree throughout (#measured("tables")).]

@convergence redraws the figure. We did not have its data, so we check it against the prose.
#backed(hxa_bias: "agrees", dmca_bias: "agrees", dcca_bias: "agrees")[The bias of HXA stays within
  #measured("hxa_bias") and that of DMCA within #measured("dmca_bias"), while DCCA's climbs
  #measured("dcca_bias").]
#backed(hxa_slope: "agrees", dmca_slope: "agrees", dmca_least_variance: "agrees")[The variances of HXA
  and DMCA fall at the stated rates, and DMCA's is the least.]
#backed(dcca_slope: "differs")[DCCA's does not keep falling, which its fitted slope hides
  (#measured("dcca_slope")).]
#backed(dcca_worst: "differs")[Its MSE is the greatest #measured("dcca_worst").]
#backed(overtakes_text: "agrees", overtakes_caption: "agrees")[HXA overtakes DMCA
  #measured("overtakes_text") (with one Monte Carlo error). The original's caption names the first length
  and its text the second; we ran none between them, so both fit.]

*Slips in the original.*

- Its equation 4 subtracts $H_y$ from $H_x$ where it should add them.
- #backed(printed_mse: "differs")[The printed MSE is not always bias² + SD².]
- #backed(dmca_variance_rises: "differs")[DMCA's variance is said to rise with the correlation, but
    does so #measured("dmca_variance_rises").]

*Other readings.*
#backed(increments: "agrees", truncation: "agrees")[The tables rule out overlapping HXA increments, and a
  simulator that cuts the moving-average sum at 100 lags.]
A public R script equals our DCCA and DMCA to twelve digits; we could not confirm its author, and cannot
give its source. It removes a least-squares line from each subsampled HXA profile, where we remove only the mean.
#backed(detrended: "agrees")[The published table cannot tell these two readings apart: that one
  reproduces it too (#measured("detrended")).]

= Why the estimators behave as they do <explaining>

#picture("exact")[Exact curves for the process of @convergence, with simulated ones over them.
  “Pooled” averages the covariances over replications before forming $rho$; “mean of logs” is what
  the estimators fit.] <exact>

#picture("floor")[The noise floor. Left and centre: DCCA's simulated curves, and those predicted from
  the exact curve and the noise of independent series. Right: the same prediction for the bias of
  all three methods, at both correlations and all three lengths.] <floor>

*A bias that stays at fixed scales.* Each method's covariance is a quadratic form in the series, so its
expectation follows from the model. The coherency nears its power law only at very low frequencies
(@exact), and scales up to about 20 do not reach them.
#backed(dmca_exact: "agrees", hxa_exact: "agrees")[Fitting the population curves gives nearly the
  biases simulated at the greatest length, for DMCA (#measured("dmca_exact")) and for HXA
  (#measured("hxa_exact")).]

For HXA two further effects pull against each other. At $T = "5,000"$, removing the sample mean
takes the bias from #fixed(value(exact, "exact_bias", method: "hxa", length: 5000), 3) to
#fixed(value(exact, "expected_bias", method: "hxa", length: 5000), 3), and taking logarithms of noisy
correlations takes it to #fixed(value(exact, "simulated_bias", method: "hxa", length: 5000), 3).

*The noise floor.*
#backed(dcca_exact: "agrees")[DCCA's growing bias is not of this kind, for its population bias falls
  with the length, #measured("dcca_exact").]
The cause is noise. At $s = T \/ 5$ there are five boxes, whatever $T$ is, so the noise in $rho(s)$
stays while the signal shrinks, and $log rho^2$ cannot follow a signal below the noise. At
$T = "20,000"$ and correlation 0.9,
#percent(value(noise-floor, "scales_below_floor", method: "dcca", length: 20000, correlation: 0.9)) of
DCCA's scales lie below that floor.

To test this, we add to the exact curve the noise measured on _independent_ series, scaled by
$1 - rho^2$, and fit the sum (@floor). Nothing is taken from the series whose bias is being predicted.
#backed(floor_dcca: "agrees", floor_weak: "agrees")[This accounts for DCCA's bias at correlation 0.9
  (#measured("floor_dcca")), and for the biases of all three methods at correlation 0.1.]
#backed(floor_variance: "agrees")[It accounts too for DCCA's variance, and so for its levelling off
  (predicted to simulated #measured("floor_variance")).]

*A fair contest.* The original gives DCCA far larger scales than its rivals. @fair varies that.
#backed(fair_overlap: "agrees")[Overlapping boxes do not rescue DCCA.]
#backed(fair_grid: "agrees", fair_grid_dmca: "agrees")[Log-spaced scales up to $2 sqrt(T)$ help both DCCA
  (#measured("fair_grid")) and DMCA (#measured("fair_grid_dmca")), though they cost DMCA precision on
  the shortest series.]
#backed(fair_matched: "agrees")[On the same scales the two have nearly the same MSE
  (#measured("fair_matched")). So the scales matter, and the choice between DCCA and DMCA hardly does.]
The matched scales deny HXA the smallest lags, which it was designed for, so they cannot rank it.

= What to use instead <instead>

== A wavelet test, and a local slope

Testing wavelet correlations across scales is the idea of Wendt and colleagues @connectivity. We regress
any clear trend, level shift or slow cycle out of the series, whiten each by an autoregression and then
by its smoothed periodogram, and undo any clear delay between them. Octave $j = 1, dots, J$ of the Fourier transforms holds the $n_j approx T \/ 2^(j + 1)$ frequencies
with periods from $2^j$ to $2^(j + 1)$, and $J = floor(log_2 (T \/ 10))$. Its inverse transforms, scaled to
a unit sum of squares, are complex wavelet coefficients $a_t$ and $b_t$. They give the coherency $c_j$, and
a variance $v_j$ for $z_j = "artanh" |c_j|$ that allows for heavy tails and volatility:
$ c_j = sum_t a_t b_t^*, quad
  v_j = 1 / (n_j - 1) max(1 / 2, n_j sum_t (("Re"(a_t b_t^* c_j^*) \/ |c_j| - |c_j| (|a_t|^2 + |b_t|^2) \/ 2) / (1 - |c_j|^2))^2). $
Noise raises a modulus. So let $mu_j$ be the mean of $z_j$ by Rice's distribution, were the coherency the
same in octaves $k$ to $J$; let $g_j$ be its derivative in the common value, and $r_j v_j$ the variance. With
$w_j = g_j^2 \/ (r_j v_j)$ and the weighted mean $macron(j)$, the standardised slope from octave $k$ on is
$ Z_k = (sum_(j = k)^J w_j (j - macron(j)) (z_j - mu_j) \/ g_j) / sqrt(sum_(j = k)^J w_j (j - macron(j))^2). $
The statistic is the least $Z_k$, for $k <= J - 2$ after any rise of over 2.7 standard errors, and Hunter's inequality @union
bounds its $p$-value. Where it finds a fall, let $rho_j$ be the part of $c_j$ in phase with the finer
octaves, and $s_j$ the octave's scale, $1 \/ sin(omega \/ 2)$ averaged in logs. Over the octaves of the fall,
the _local slope_ $H$ is that of the power law with the same centre of mass:
$ (sum_j sqrt(n_j) rho_j log s_j) / (sum_j sqrt(n_j) rho_j) = (sum_j sqrt(n_j) s_j^(2 H) log s_j) / (sum_j sqrt(n_j) s_j^(2 H)). $
Its interval is Fieller's for the ratio on the left, with $"var" rho_j = (1 - rho_j^2)^2 v_j$. The
code, in `src/plcoherency/_spectral/wavelet`, also pools six neighbouring terms in $v_j$, makes corrections
of order $1 \/ n_j$, and gives each threshold for “clear”.

#if with-nulls [
  #figure(null-rates(), caption: [Rejections at the 5% level, in per cent, where the coherency is flat or
    rises. Whittle's are at $T = "5,000"$; “unwarned” ones come with no warning of misfit.]) <nulls>

  @nulls tries the test on processes whose coherency does not fall.
]
#backed(wavelet_size: "agrees", wavelet_records: "agrees")[At the 5% level it rejects in
  #measured("wavelet_size") of samples.]
#backed(wavelet_power: "agrees", wavelet_power_slow: "agrees", wavelet_power_weak: "agrees")[At
  $T = "5,000"$ its power is #measured("wavelet_power") at correlation 0.9, also with AR terms or
  a delay; #measured("wavelet_power_slow") at $H_rho = -0.1$; and #measured("wavelet_power_weak")
  at correlation 0.5.]
#backed(wavelet_unrelated: "agrees", wavelet_filtered: "agrees")[Independent series with $H = 0.9$, to which the original's estimators
  still give an $H_rho$, are called unrelated in #measured("wavelet_unrelated") of samples, or in
  #measured("wavelet_filtered") after a band-pass or interpolation.]

#backed(wavelet_slope_coverage: "agrees", wavelet_exact: "agrees")[The 95% interval holds the population's
  slope over the same octaves in #measured("wavelet_slope_coverage") of the original's samples that fall,
  and $H_rho$ itself in #measured("wavelet_exact") on an exact power law.]
On the original's process that slope is #fixed(local-slope, 2) on average, not $-0.2$: like DMCA's
estimate, it describes the scales that were fitted.
#backed(wavelet_rho_coverage: "agrees", dcca_rho_coverage: "agrees", dmca_rho_coverage: "agrees")[There,
  intervals for the correlation at each scale cover #measured("wavelet_rho_coverage"), and those from a
  block jackknife @jackknife cover #measured("dcca_rho_coverage") for DCCA and
  #measured("dmca_rho_coverage") for DMCA.]

== A Whittle estimator, bound to its model

We maximise the bivariate Whittle likelihood @whittle of the process's spectrum, with nine free
parameters: $d_2$, $d_3$, the gaps $d_1 - d_2 >= 0$ and $d_4 - d_3 >= 0$, four variances and the
correlation. $H_rho$ is minus half the sum of the gaps. The null $H_rho = 0$ lies on a boundary, so its
likelihood ratio is referred to a simulated distribution, and the estimate is 0 unless that test rejects.
A short-run form adds an AR(1) filter and white noise to each series, and a delay between them.

#picture("bound")[MSE beside the Cramér–Rao bound for unbiased estimators with nine free parameters.
  A biased or constrained estimator can fall below it. There is no bound at $H_rho = 0$. The wavelet's
  local slope is scored against $H_rho$ here.] <bound>

*Inside its model it converges.* At correlation 1 its MSE falls from #whittle-mse(5000) at $T = "5,000"$
to #whittle-mse(100000) at $T = "100,000"$.
#backed(whittle_bound: "differs")[From $T = "5,000"$ on it is #range-of("whittle_bound") times the
  Cramér–Rao bound, and furthest above it at correlation 0.5 (@bound).]
#backed(whittle_size: "agrees", whittle_coverage: "differs")[Its 95% intervals then cover
  #range-of("whittle_coverage"), and its 5% test has a size of #measured("whittle_size").]

The original has one true value, so a constant would win its contest. @contest therefore varies the
truth and leaves the model.
#backed(wins_inside: "agrees", wins_outside: "agrees")[At $T = "5,000"$, Whittle beats the older methods
  wherever $H_rho <= -0.2$, outside the model in its short-run form.]
#backed(wins_weak: "differs", wins_outside_null: "differs", wins_short: "differs")[It loses at or near
  $H_rho = 0$, where a bias towards zero costs its rivals little, and on series of up to 1,000 points.]

*Outside its model it misleads.* The likelihood draws on the bend in each series' own spectrum, and real
spectra bend for other reasons.
#backed(fails_plain: "agrees", fails_short_run: "agrees")[On the nulls that the wavelet test passes,
  Whittle's size is #measured("fails_plain"), and that of the short-run form #measured("fails_short_run").]
#backed(unwarned_plain: "agrees", unwarned_short_run: "agrees")[A warning of misfit catches most of these
  false rejections.]
#backed(exact_unwarned: "agrees", exact_plain: "agrees", exact_short_run: "agrees")[It does not make the
  estimate safe. On an exact power law, chosen to show this, the warning comes in
  #measured("exact_unwarned") of samples, while the interval holds the truth in #measured("exact_plain"),
  or #measured("exact_short_run") in the short-run form.]

#if sys.inputs.example == "yes" [
  #let fits = table-of("datasets/volatility")
  #let estimate(method, column) = fixed(value(fits, column, method: method), 3)
  #let fit(method) = select(fits, method: method).at(0, default: (:))

  *An example.* Take the absolute daily log returns of the S&P 500 and the NASDAQ:
  #grouped(fits.first().n) days of Yahoo! Finance prices, as shipped with the `arch` package @arch. The
  wavelet test's verdict is “#fit("wavelet").at("verdict", default: "n/a")”, and DMCA gives
  $H_rho$ = #estimate("dmca", "h_rho"). Whittle gives #estimate("whittle", "h_rho"), with the interval
  from #estimate("whittle", "lower") to #estimate("whittle", "upper").
  #if fit("whittle").at("misfit", default: "") == "True" [
    But it warns that its model does not fit, so it is Whittle's figures that should be set aside.
  ]
]

== Limits

A fall speaks for the scales in the sample only. A coherency that falls and then levels off has
$H_rho = 0$, yet data can hardly tell it from one that goes on falling.
#backed(two_shared: "differs")[On such a process the wavelet test finds the fall in
  #percent(value(outside, "falls", label: "Wavelet", process: levelling)) of samples, and Whittle's
  short-run test rejects in #measured("two_shared").]
White noise in each series lowers the coherency at short scales and so hides a fall: the wavelet test's
power is then #percent(value(outside, "falls", label: "Wavelet", process: "white noise")).
Several level shifts in one series, or a faint cycle, can still pass for a fall.

Both methods were developed on the same families of processes as they are judged on, and revised after
runs on the seed used here. Each departure from the model is tried at one strength. Whittle's null
distribution is simulated at $d = 0.4$, and extrapolated below $p = 0.005$. Of the fits behind this
article, #grouped(total("failures")) failed, and #grouped(total("unconverged")) did not converge and
were kept. That count, and the last digits of Whittle's results, vary with the processor.

= Conclusion

#backed(tables: "agrees", hxa_bias: "agrees", dmca_bias: "agrees", dcca_bias: "agrees")[The original's
  three tables replicate, and so do the biases in its figure.]
#backed(dcca_slope: "differs", dmca_variance_rises: "differs")[Two statements on the variance do not: that DCCA's
  variance keeps falling, and that DMCA's rises with the correlation.]
#backed(fair_matched: "agrees")[Its preference for DMCA over DCCA is a preference for smaller scales.]

A practitioner should first test whether the correlation falls at all. If it does, report the wavelet's
local slope with its interval, the scales that it spans, and the correlation at both ends. That is a
statement about those scales, and not about the limit $H_rho$. The original's estimators serve for
comparison with earlier work, with their scales stated. Whittle's estimate is for those who have other
grounds to believe the model.

#heading(numbering: none)[Software and sources]

One command, `make`, installs the pinned packages and runs `snakemake`, which produces every result above
and typesets this article. This copy was made with Python #versions.python, Snakemake #versions.snakemake
@snakemake, NumPy #versions.numpy @numpy, SciPy #versions.scipy @scipy, Numba #versions.numba @numba,
pandas #versions.pandas @pandas and Matplotlib #versions.matplotlib @matplotlib. A timed run of the full
study from nothing took #fixed(timing.seconds / 60, 0) minutes on #timing.cores cores (#timing.processor,
#timing.system).

We read only the original @original in full, and did not have its code. Of
@process @dcca @dmca @hxa @simulation @connectivity @jackknife we saw the abstracts. The other entries were
checked against the software's own citation files or other authors' reference lists. The averaged
periodogram estimator (APE) in @contest is that of Sela and Hurvich @averaged. We could not obtain
that article or check its entry, and took its formula from secondary sources; the bandwidth of $T^0.7$
is our own, untuned choice.

#{
  set text(size: 8.5pt)
  bibliography("references.bib", title: [References], style: "ieee")
}

#set figure(placement: none)
#show figure: set block(spacing: 1.8em)
#heading(numbering: none)[Appendix: further results, and the checks]

#figure(fair-contest(), caption: [Other scales, at correlation 0.9. Log-spaced: up to 20 scales from 4
  to $2 sqrt(T)$. Narrow: 5, 7, …, 21. Wide: up to 20 odd log-spaced scales from 5 to $2 sqrt(T)$. On
  matched scales HXA is one plain fit.]) <fair>

#figure(full-contest(), caption: [All methods at $T = "5,000"$, with the least MSE in bold. V is the
  wavelet's local slope, scored here against $H_rho$; W is Whittle and WS its short-run form; “clipped” confines an estimate to \[−0.5, 0\].
  “Rejected” is the 5% test's size where $H_rho = 0$ (null), and otherwise its power; “covered” refers to
  the 95% interval, and “misfit” to the warning. Outside the model, $H_rho$ is 0 or −0.2, or −0.1 for the exact power law. With shared long
  memory too, the coherency does fall within the sample.]) <contest>

#picture("replication")[Our biases and SDs against the published ones, and the $z$ scores of their
  differences.] <replication>

#figure(verdicts("C"), caption: [Statements of the original, checked. Our check of DCCA's MSE asks that it
  be the greatest at every length, which is stricter than the original's wording. The checks of the last
  tenfold of $T$ and of the crossing were worded after the results were seen.]) <claims>

#show figure: set block(breakable: true)
#figure(verdicts("F"), caption: [The checks behind our own sentences. The factor of 1.25, and the
  split of Whittle's contests by $H_rho$ and length, were chosen after the results were seen.]) <findings>
