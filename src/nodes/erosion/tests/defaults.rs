//! The nodes' defaults, on a map of 8 km.

use super::*;

impl Default for Thermal<'_> {
    fn default() -> Self {
        Self {
            talus: Amount::Uniform(35.0),
            iterations: 50,
            rate: 0.5,
            neighbours: Neighbours::Eight,
        }
    }
}

impl Default for Hydraulic<'_> {
    fn default() -> Self {
        Self {
            iterations: 200,
            rain: Amount::Uniform(0.01),
            solubility: Amount::Uniform(0.01),
            evaporation: Amount::Uniform(0.01),
            capacity: 8.0,
            deposition: 0.03,
            runoff: 0.02,
        }
    }
}

impl Default for Droplets<'_> {
    fn default() -> Self {
        Self {
            density: None,
            radius: 250.0,
            inertia: 0.3,
            erosion: 0.7,
            deposition: 0.2,
            evaporation: 0.02,
            capacity: 8.0,
            min_slope: 0.01,
            gravity: 10.0,
            lifetime: 64,
            detail: 3,
            runoff: 0.05,
            seed: 0,
            max_fill: None,
        }
    }
}
