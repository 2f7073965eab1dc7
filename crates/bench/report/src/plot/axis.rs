#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scale {
    /// From zero.
    #[default]
    Linear,
    Logarithmic,
    /// From zero, with ticks at whole numbers only.
    Ordinal,
    /// Over the values only, so that a change of a few percent shows.
    Narrow,
}

/// Maps values to pixels, and knows its round values.
pub(super) struct Axis {
    pub(super) scale: Scale,
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) ticks: Vec<f64>,
}

impl Axis {
    /// An axis with at most about `max_ticks` ticks that covers the finite, positive `values`.
    pub(super) fn covering(
        scale: Scale,
        values: impl Iterator<Item = f64>,
        max_ticks: usize,
    ) -> Self {
        let usable = values
            .filter(|value| value.is_finite() && *value > 0.0)
            .map(|value| value.clamp(1e-4, 1e18));
        let (low, high) = usable
            .fold(None, |range, value| {
                let (low, high) = range.unwrap_or((value, value));
                Some((value.min(low), value.max(high)))
            })
            .unwrap_or((1.0, 1.0));
        match scale {
            Scale::Linear | Scale::Ordinal => {
                let step = round_values(&[1.0, 2.0, 5.0])
                    .find(|step| {
                        high / step <= max_ticks as f64 && (scale == Scale::Linear || *step >= 1.0)
                    })
                    .unwrap_or(high);
                let steps = (high / step).ceil();
                Self {
                    scale,
                    low: 0.0,
                    high: steps * step,
                    ticks: (0..=steps as usize).map(|i| i as f64 * step).collect(),
                }
            }
            Scale::Narrow => {
                let span = (high - low).max(high / 100.0);
                let step = round_values(&[1.0, 2.0, 5.0])
                    .find(|step| span / step <= max_ticks.saturating_sub(3) as f64)
                    .unwrap_or(span);
                let first = (low / step - 0.2).floor().max(0.0);
                let steps = (high / step + 0.2).ceil() - first;
                let ticks = (0..=steps as usize).map(|i| (first + i as f64) * step).collect();
                Self { scale, low: first * step, high: (first + steps) * step, ticks }
            }
            Scale::Logarithmic => {
                let low = round_values(&[1.0, 2.0, 5.0])
                    .take_while(|&round| round < low * 0.97)
                    .last()
                    .unwrap_or(low);
                let high = round_values(&[1.0, 2.0, 5.0])
                    .find(|&round| round > high * 1.03)
                    .unwrap_or(high);
                let within = |digits| {
                    round_values(digits)
                        .filter(|tick| (low..=high).contains(tick))
                        .collect::<Vec<_>>()
                };
                let mut ticks = within(&[1.0, 2.0, 5.0]);
                if ticks.len() > max_ticks {
                    let decades = within(&[1.0]);
                    ticks = decades
                        .iter()
                        .copied()
                        .step_by(decades.len().div_ceil(max_ticks).max(1))
                        .collect();
                }
                Self { scale, low, high, ticks }
            }
        }
    }

    /// The pixel of `value` when the axis runs from pixel `from` to pixel `to`.
    pub(super) fn place(&self, value: f64, (from, to): (f64, f64)) -> f64 {
        let value = value.max(self.low).min(self.high);
        let fraction = match self.scale {
            Scale::Linear | Scale::Ordinal | Scale::Narrow => {
                (value - self.low) / (self.high - self.low)
            }
            Scale::Logarithmic => (value / self.low).ln() / (self.high / self.low).ln(),
        };
        from + fraction * (to - from)
    }

    pub(super) fn title(&self, quantity: &str) -> String {
        if self.scale == Scale::Logarithmic {
            format!("{quantity} (log scale)")
        } else {
            quantity.into()
        }
    }
}

fn round_values(digits: &'static [f64]) -> impl Iterator<Item = f64> {
    (-5..20).flat_map(move |power| digits.iter().map(move |digit| digit * 10f64.powi(power)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_values_give_two_labels_and_finite_pixels() {
        let cases: [&[f64]; 6] =
            [&[], &[0.0], &[f64::NAN, f64::INFINITY], &[23.0, 24.0], &[10.0], &[1e-9, 1e30]];
        for values in cases {
            for scale in [Scale::Linear, Scale::Logarithmic, Scale::Narrow] {
                let axis = Axis::covering(scale, values.iter().copied(), 6);
                assert!((2..=7).contains(&axis.ticks.len()), "{values:?} {:?}", axis.ticks);
                assert!(
                    values
                        .iter()
                        .all(|&value| (0.0..=100.0).contains(&axis.place(value, (0.0, 100.0))))
                );
            }
        }
    }
}
