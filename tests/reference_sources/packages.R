# Values from R's packages, for methods that the other reference files check only by formula.
# Usage: Rscript packages.R TABLES.json > CASES.json
suppressMessages({
  library(jsonlite); library(metafor); library(survey); library(survival)
})
tables <- fromJSON(commandArgs(TRUE)[1])
z <- qnorm(0.975)
cases <- list()

record <- function(data, args, expect, package, route, call = "pool", rtol = 1e-7, by = "R") {
  source <- paste(by, package, packageVersion(package), route)
  cases[[length(cases) + 1]] <<- list(
    data = data, call = call, args = args, expect = lapply(expect, as.numeric),
    source = source, rtol = rtol
  )
}
method <- function(measure, weights, interval) {
  list(measure = measure, weights = weights, interval = interval)
}
limits <- function(x) setNames(as.list(unlist(x)[1:3]), c("estimate", "low", "high"))
is_ratio <- function(measure) measure %in% c("or", "rr", "irr")
back <- function(measure, x) if (is_ratio(measure)) exp(x) else x
# The packages' own searches stop at about four digits, so their tests are inverted here.
invert <- function(f, from, to) exp(uniroot(f, c(from, to), tol = 1e-13)$root)
as_array <- function(t) array(rbind(t$a, t$b, t$c, t$d), c(2, 2, length(t$a)))

effects <- function(t, measure) {
  switch(t$kind,
    counts = escalc(toupper(measure), ai = t$a, bi = t$c, ci = t$b, di = t$d),
    rates = escalc(toupper(measure), x1i = t$a, t1i = t$time1, x2i = t$b, t2i = t$time0),
    means = escalc(
      "MD", m1i = t$mean1, sd1i = t$sd1, n1i = t$n1, m2i = t$mean0, sd2i = t$sd0, n2i = t$n0
    )
  )
}

random_effects <- function(name, t, measure) {
  y <- effects(t, measure)
  for (weights in c("dl", "pm")) {
    # Scaled, because metafor's tolerance for tau² is absolute.
    unit <- sqrt(median(y$vi))
    fit <- rma(y$yi / unit, y$vi / unit^2, method = toupper(weights), test = "knha",
               control = list(tol = 1e-13, tau2.max = 1e4))
    found <- back(measure, unit * c(fit$b, fit$ci.lb, fit$ci.ub))
    record(name, method(measure, weights, "hksj"), limits(found), "metafor", "rma")
  }
}

standards <- function(exposed, unexposed) {
  list(exposed = exposed, unexposed = unexposed, total = exposed + unexposed,
       standard = seq_along(exposed))
}

# `levels` holds the strata's fitted values; R differentiates the contrast of them.
record_contrast <- function(name, args, levels, first, second, package, route, w) {
  form <- if (is_ratio(args$measure)) "log((%s) / (%s))" else "(%s) - (%s)"
  found <- svycontrast(levels, str2lang(sprintf(form, first, second)))
  if (args$weights == "standard") args$standard <- w
  estimate <- coef(found) + c(0, -z, z) * as.numeric(SE(found))
  record(name, args, limits(back(args$measure, estimate)), package, route)
}
weighted_sum <- function(w, terms) paste(sprintf("%.17g * %s", w, terms), collapse = " + ")
groups <- function(k) {
  names <- c(paste0("e", 1:k), paste0("u", 1:k))
  factor(names, names)
}
# glm takes its variances one step before the solution, so it is started again from there.
refit <- function(formula, family) {
  fit <- glm(formula, family)
  for (again in 1:2) fit <- glm(formula, family, start = coef(fit))
  fit
}

# Each group of each stratum is a stratum of a sample, whose variance has n - 1.
sampled_means <- function(values) {
  people <- data.frame(y = unlist(values), g = rep(groups(length(values) / 2), lengths(values)))
  svyby(~y, ~g, svydesign(~1, strata = ~g, weights = ~1, data = people), svymean, covmat = TRUE)
}
with_moments <- function(n, mean, sd) mean + sd * drop(scale(seq_len(n)))

standardised <- function(name, t, measures) {
  k <- length(t[[if (t$kind == "means") "n1" else "a"]])
  g <- groups(k)
  x <- c(t$a, t$b)
  n <- switch(t$kind, counts = x + c(t$c, t$d), rates = c(t$time1, t$time0), means = c(t$n1, t$n0))
  saturated <- function(...) list(refit(...), "glm and svycontrast")
  fits <- list()
  if (t$kind == "means") {
    values <- Map(with_moments, n, c(t$mean1, t$mean0), c(t$sd1, t$sd0))
    fits$wald <- c(list(sampled_means(values), "svyby and svycontrast"), "%s")
  } else {
    fits$poisson <- c(saturated(x ~ 0 + g + offset(log(n)), poisson), "exp(g%s)")
  }
  if (t$kind == "counts") {
    values <- Map(function(x, n) rep(1:0, c(x, n - x)), x, n)
    fits$binomial <- c(list(sampled_means(values), "svyby and svycontrast"), "%s")
    fits$wald <- c(saturated(cbind(x, n - x) ~ 0 + g, binomial), "1 / (1 + exp(-g%s))")
  }
  populations <- standards(n[1:k], n[k + 1:k])
  for (interval in names(fits)) for (weights in names(populations)) for (measure in measures) {
    fit <- fits[[interval]]
    w <- populations[[weights]]
    terms <- sprintf(fit[[3]], g)
    record_contrast(
      name, method(measure, weights, interval), fit[[1]], weighted_sum(w / sum(w), terms[1:k]),
      weighted_sum(w / sum(w), terms[k + 1:k]), "survey", fit[[2]], w
    )
  }
}

standardised_odds <- function(name, t) {
  k <- length(t$a)
  cells <- paste0(rep(c("a", "b", "c", "d"), each = k), 1:k)
  x <- c(t$a, t$b, t$c, t$d)
  start <- setNames(log(x), cells)
  fit <- glm(x ~ 0 + g, poisson, data.frame(x, g = factor(cells, cells)), start = start)
  cell <- function(letter) sprintf("exp(g%s%d)", letter, 1:k)
  populations <- list(exposed = cell("c"), unexposed = cell("d"), total = t$c + t$d, standard = 1:k)
  for (weights in names(populations)) {
    w <- populations[[weights]]
    odds <- function(cases, others) paste(w, "*", cell(cases), "/", cell(others), collapse = " + ")
    record_contrast(name, method("or", weights, "delta"), fit, odds("a", "c"), odds("b", "d"),
                    "survey", "glm and svycontrast", w)
  }
  # Stata's variance, for the two standards that no listing of Stata's shows.
  for (weights in c("total", "standard")) {
    w <- populations[[weights]]
    u <- w * t$a / t$c
    se <- sqrt(sum(u^2 * (1 / t$a + 1 / t$b + 1 / t$c + 1 / t$d))) / sum(u)
    args <- c(method("or", weights, "stata"), if (weights == "standard") list(standard = w))
    found <- sum(u) / sum(w * t$b / t$d) * exp(c(0, -z, z) * se)
    record(name, args, limits(found), "base", "arithmetic", by = "formula in R")
  }
}

record_score <- function(name, measure, estimate, score, package, route) {
  excess <- function(at) score(at) - z^2
  found <- c(exp(estimate), invert(excess, estimate - 3, estimate), invert(excess, estimate, estimate + 3))
  record(name, method(measure, "cmle", "score"), limits(found), package, route)
}

conditional_odds <- function(name, t) {
  k <- length(t$a)
  people <- data.frame(
    stratum = rep(1:k, 4), exposed = rep(c(1, 0, 1, 0), each = k), case = rep(c(1, 1, 0, 0), each = k)
  )[rep(1:(4 * k), c(t$a, t$b, t$c, t$d)), ]
  fit <- function(...) clogit(case ~ exposed + strata(stratum), people, ...)
  score <- function(at) fit(init = at, iter.max = 0)$score
  record_score(name, "or", coef(fit(eps = 1e-11)), score, "survival", "clogit")
}

# A Poisson model with a term per stratum has the same estimate and score test as the conditional one.
conditional_rates <- function(name, t) {
  x <- c(t$a, t$b)
  time <- log(c(t$time1, t$time0))
  exposed <- rep(1:0, each = length(t$a))
  stratum <- factor(rep(seq_along(t$a), 2))
  fit <- refit(x ~ exposed + stratum + offset(time), poisson)
  score <- function(at) {
    statmod::glm.scoretest(refit(x ~ stratum + offset(time + at * exposed), poisson), exposed)^2
  }
  record_score(name, "irr", coef(fit)[["exposed"]], score, "statmod", "glm.scoretest")
}

one_table_of_counts <- function(name, t) {
  tail <- function(at) epitools::ormidp.test(t$a, t$b, t$c, t$d, exp(at))$one.sided - 0.025
  centre <- log(t$a * t$d / (t$b * t$c))
  found <- list(low = invert(tail, centre - 6, centre), high = invert(tail, centre, centre + 6))
  for (weights in c("crude", "cmle")) {
    record(name, method("or", weights, "mid-p"), found, "epitools", "ormidp.test")
  }
}

one_table_of_rates <- function(name, t) {
  x <- matrix(c(t$b, t$a, t$time0, t$time1), 2)
  wald <- epitools::rateratio.wald(x)$measure[2, ]
  record(name, method("irr", "crude", "wald"), limits(wald), "epitools", "rateratio.wald")
  # This one solves to about 1e-4 on the scale of a proportion, and offers no way to do better.
  found <- limits(epitools::rateratio.midp(x)$measure[2, ])[-1]
  for (weights in c("crude", "cmle")) {
    record(name, method("irr", weights, "mid-p"), found, "epitools", "rateratio.midp", rtol = 1e-3)
  }
  p <- poisson.test(c(t$a, t$b), c(t$time1, t$time0))$p.value
  record(name, list(method = "exact"), list(pvalue = p), "stats", "poisson.test", "association_test")
}

# No package has Miettinen's limits, so his formula is applied to metafor's estimate and chi-square.
test_based <- function(name, t, weights) {
  for (measure in if (t$kind == "rates") c("irr", "ird") else c("or", "rr", "rd")) {
    fit <- function(measure) {
      if (t$kind == "rates") {
        rma.mh(measure = measure, x1i = t$a, t1i = t$time1, x2i = t$b, t2i = t$time0, correct = FALSE)
      } else {
        rma.mh(measure = measure, ai = t$a, bi = t$c, ci = t$b, di = t$d, correct = FALSE)
      }
    }
    effect <- as.numeric(fit(toupper(measure))$b)
    reach <- abs(effect) * z / sqrt(fit(if (t$kind == "rates") "IRR" else "OR")$MH)
    found <- limits(back(measure, effect + c(0, -reach, reach)))
    record(name, method(measure, weights, "test-based"), found, "metafor", "rma.mh", by = "formula on R")
  }
}

for (name in names(tables)) {
  t <- tables[[name]]
  if (t$kind != "means") test_based(name, t, if (length(t$a) == 1) "crude" else "mh")
  if (t$kind == "means") {
    random_effects(name, t, "md")
    standardised(name, t, "md")
    group <- function(...) unlist(Map(with_moments, ...))
    test <- t.test(group(t$n1, t$mean1, t$sd1), group(t$n0, t$mean0, t$sd0))
    found <- list(estimate = -diff(test$estimate), se = test$stderr)
    record(name, method("md", "crude", "wald"), found, "stats", "t.test")
  } else if (length(t$a) == 1) {
    if (t$kind == "rates") one_table_of_rates(name, t) else one_table_of_counts(name, t)
  } else if (t$kind == "rates") {
    for (measure in c("irr", "ird")) random_effects(name, t, measure)
    standardised(name, t, c("irr", "ird"))
    conditional_rates(name, t)
  } else {
    for (measure in c("or", "rr", "rd")) random_effects(name, t, measure)
    standardised(name, t, c("rr", "rd"))
    standardised_odds(name, t)
    if (sum(t$a, t$b) < 500) conditional_odds(name, t)
    p <- mantelhaen.test(as_array(t), exact = TRUE)$p.value
    record(name, list(method = "exact"), list(pvalue = p), "stats", "mantelhaen.test", "association_test")
    found <- epiR::epi.2by2(as.table(as_array(t)), units = 1)$massoc.detail$ARisk.mh.green
    record(name, method("rd", "mh", "greenland-robins"), limits(found), "epiR", "epi.2by2")
  }
}
cat(toJSON(cases, auto_unbox = TRUE, digits = NA))
