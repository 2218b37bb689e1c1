using System.Runtime.CompilerServices;

namespace Gf.Typed.Disorder;

/// <summary>
/// Finds the bath that a <see cref="Medium"/> maps to itself. Above the real axis that map is analytic and keeps Im Delta negative, so it
/// has exactly one such fixed point (Earle and Hamilton). Newton's method starts from the frequency before. If it fails, or ends at a
/// root that is not causal, the solution is followed down from far above the axis, where the map contracts.
/// </summary>
/// <param name="medium">The map.</param>
/// <param name="scale">An energy of the size of bandwidth and disorder.</param>
internal sealed class CausalNewton(Medium medium, double scale)
{
    /// <summary>The iteration goes on to rounding. This is the residual above which it has failed.</summary>
    private const double Tolerance = 1e-10;

    private const int MostSteps = 25,
        MostStages = 300;

    private readonly int area = medium.Size * medium.Size;

    private readonly Complex[] image = new Complex[medium.Size * medium.Size],
        step = new Complex[medium.Size * medium.Size],
        trial = new Complex[medium.Size * medium.Size],
        saved = new Complex[medium.Size * medium.Size],
        jacobian = new Complex[medium.Size * medium.Size * medium.Size * medium.Size];

    private bool warm;
    private double tolerance;

    public Complex[] Delta { get; } = new Complex[medium.Size * medium.Size];

    /// <summary>How far Delta is from its image, as a share of the scale. A large Delta counts by its reciprocal.</summary>
    public double Residual { get; private set; }

    /// <summary>Calls of the map so far.</summary>
    public int Evaluations { get; private set; }

    /// <summary>On success the medium is left at the solution.</summary>
    /// <param name="z">A frequency above the real axis.</param>
    /// <param name="margin">The least of Im z and Im (z - e_a), which is positive.</param>
    [MethodImpl(Simd.Hot)]
    public bool Solve(Complex z, double margin)
    {
        tolerance = Tolerance;
        if ((warm && Converge(z, margin)) || Descend(z, margin))
            return warm = true;

        // Exactly on a delta peak or a divergence, the map itself amplifies rounding by scale / margin.
        tolerance = Math.Min(1e-4, 1e-14 * scale / margin);
        return warm = tolerance > Tolerance && Descend(z, margin);
    }

    [MethodImpl(Simd.Hot)]
    private bool Descend(Complex z, double margin)
    {
        double height = margin + 3 * scale,
            ratio = 4;
        bool At(double level) => Converge(z + new Complex(0, level - margin), level);

        Array.Clear(Delta);
        if (!At(height))
            return false;
        for (int stage = 0; stage < MostStages && height > margin; stage++)
        {
            double next = Math.Max(margin, height / ratio);
            Delta.CopyTo(saved, 0);
            if (At(next))
            {
                (height, ratio) = (next, Math.Min(2 * ratio, 100));
                continue;
            }
            saved.CopyTo(Delta, 0);
            ratio = Math.Sqrt(height / next);
            if (ratio < 1.001)
                return false;
        }
        return height == margin;
    }

    /// <summary>Steps may leave the causal region, since the solution can lie as near to its border as z to the axis.</summary>
    [MethodImpl(Simd.Hot)]
    private bool Converge(Complex z, double margin)
    {
        Residual = Distance(z, Delta);
        for (int steps = 0; steps < MostSteps && Residual is > 4e-16 and < double.PositiveInfinity; steps++)
        {
            medium.Jacobian(jacobian);
            for (int i = 0; i < area; i++)
                (jacobian[i * area + i], step[i]) = (jacobian[i * area + i] - 1, Delta[i] - image[i]);
            if (!Tiny.Solve(area, jacobian, step))
                break;

            double reached = double.PositiveInfinity;
            for (double share = 1; share > (Residual < Tolerance ? 0.9 : 0.1) && !(reached < Residual); share /= 2)
            {
                for (int i = 0; i < area; i++)
                    trial[i] = Delta[i] + share * step[i];
                reached = Distance(z, trial);
            }
            if (!(reached < Residual))
                return Residual < tolerance && Distance(z, Delta) < tolerance && IsCausal(margin);

            bool stalled = reached < 1e-13 && reached > Residual / 10;
            trial.CopyTo(Delta, 0);
            Residual = reached;
            if (stalled)
                break;
        }
        return Residual < tolerance && IsCausal(margin);
    }

    /// <summary>The chordal distance between a bath and its image.</summary>
    [MethodImpl(Simd.Hot)]
    private double Distance(Complex z, Complex[] delta)
    {
        Evaluations++;
        if (!medium.Map(z, delta, image))
            return double.PositiveInfinity;
        double apart = 0,
            before = scale,
            after = scale;
        for (int i = 0; i < area; i++)
        {
            apart += Scalar.RoughAbs(image[i] - delta[i]);
            (before, after) = (before + Scalar.RoughAbs(delta[i]), after + Scalar.RoughAbs(image[i]));
        }
        return apart / before * (scale / after) is var distance && double.IsFinite(distance) ? distance : double.PositiveInfinity;
    }

    /// <summary>
    /// Whether margin / 2 - Im Delta is positive definite. The map sends that region into itself as well, so the root in it is the
    /// causal one, and the slack keeps rounding out of the decision.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private bool IsCausal(double margin)
    {
        int n = medium.Size;
        double slack = margin / 2;
        for (int i = 0; i < area; i++)
        {
            trial[i] = new Complex(0, 0.5) * (Delta[i] - Complex.Conjugate(Delta[i % n * n + i / n]));
            slack += n > 1 ? 1e-14 * Scalar.RoughAbs(Delta[i]) : 0;
        }
        for (int k = 0; k < n; k++)
        {
            double pivot = trial[k * n + k].Real + slack;
            if (!(pivot > 0))
                return false;
            for (int i = k + 1; i < n; i++)
                for (int j = k + 1; j < n; j++)
                    trial[i * n + j] -= trial[i * n + k] * trial[k * n + j] / pivot;
        }
        return true;
    }
}
