namespace SlamBench.RfmSlam;

/// <summary>The headings θ̂ after step 3, and how the search for them ended.</summary>
internal readonly record struct OptimizedHeadings(Buffer<Rotation2> Values, SolveStatus Status, int Iterations);

/// <summary>
/// Step 3, section IV-B.2: Riemannian trust regions with truncated conjugate gradients (Absil, Baker and Gallivan),
/// as in the Manopt solver that the paper uses. We add a preconditioner, the Hessian at zero error, which is
/// factorised once and leaves the inner loop a step or two.
/// </summary>
internal sealed class HeadingOptimizer
{
    private const int MaxIterations = 100;
    private const int MaxInnerSteps = 50;
    private const double Tolerance = 1e-12;

    /// <summary>The inner loop ends when it has shrunk the residual's squared length by this much.</summary>
    private const double InnerTolerance = 1e-3;

    // Thresholds on the ratio of the actual gain to the predicted one.
    private const double AcceptAbove = 0.1;
    private const double ShrinkBelow = 0.25;
    private const double ExpandAbove = 0.75;

    private readonly OrientationCost objective;
    private readonly SparseCholesky preconditioner;
    private readonly Buffer<double> descent, step, residual, preconditioned, direction, hessianDirection;
    private Buffer<Rotation2> headings, candidate;

    private HeadingOptimizer(
        RelativeRotations rotations, JointPattern pattern, RotationWeight weight, Buffer<Rotation2> start)
    {
        objective = new(rotations.Edges, weight);
        preconditioner = new(pattern.Headings.Laplacian(objective.Weights), pattern.HeadingOrder());
        headings = start;
        candidate = Workspace.Take<Rotation2>(start.Length);
        descent = Vector();
        step = Vector();
        residual = Vector();
        preconditioned = Vector();
        direction = Vector();
        hessianDirection = Vector();

        Buffer<double> Vector() => Workspace.Take<double>(start.Length);
    }

    public static OptimizedHeadings Optimize(RelativeRotations rotations, JointPattern pattern, RotationWeight weight)
    {
        var values = rotations.StartingHeadings();
        using var scope = Workspace.Open();
        var optimizer = new HeadingOptimizer(rotations, pattern, weight, values);
        var (status, iterations) = optimizer.Run();
        optimizer.headings.Span.CopyTo(values.Span);
        return new(values, status, iterations);
    }

    private (SolveStatus Status, int Iterations) Run()
    {
        var cost = objective.Evaluate(headings, descent);
        if (!double.IsFinite(cost) || !preconditioner.Factorize())
        {
            return (SolveStatus.Failed, 0);
        }

        // In the preconditioner's norm, a step of this length could remove about the whole cost.
        var radius = 2 * Math.Sqrt(cost);
        var accepted = 0;
        for (var attempt = 0; attempt < MaxIterations; attempt++)
        {
            var (predictedGain, length) = SolveModel(radius, Tolerance * Math.Max(cost, 1));
            if (predictedGain == 0)
            {
                return (SolveStatus.Converged, accepted);
            }

            Retract();
            var candidateCost = objective.Evaluate(candidate, descent);
            var ratio = (cost - candidateCost) / predictedGain;
            if (ratio < ShrinkBelow)
            {
                radius = length / 4;
            }
            else if (ratio > ExpandAbove)
            {
                radius = Math.Max(radius, 2 * length);
            }

            if (ratio > AcceptAbove)
            {
                (headings, candidate) = (candidate, headings);
                cost = candidateCost;
                accepted++;
            }
            else
            {
                objective.Evaluate(headings, descent);
            }
        }

        return (SolveStatus.IterationLimit, accepted);
    }

    /// <summary>
    /// Steihaug's conjugate gradients on the quadratic model. The gain is zero if the gradient promises less than
    /// <paramref name="negligibleGain"/>.
    /// </summary>
    private (double Gain, double Length) SolveModel(double radius, double negligibleGain)
    {
        descent.Span.CopyTo(residual.Span);
        preconditioner.Solve(residual, direction);
        var decrement = residual.Dot(direction);
        if (decrement / 2 < negligibleGain)
        {
            return (0, 0);
        }

        // Squared lengths and the inner product of step and direction, in the preconditioner's norm.
        double stepStep = 0, stepDirection = 0, directionDirection = decrement;
        var gain = 0.0;
        var residualTarget = InnerTolerance * residual.Dot(residual);
        step.Span.Clear();
        for (var inner = 0; inner < MaxInnerSteps; inner++)
        {
            objective.HessianTimes(direction, hessianDirection);
            var curvature = direction.Dot(hessianDirection);
            var discriminant = stepDirection * stepDirection + directionDirection * (radius * radius - stepStep);
            var toBoundary = (Math.Sqrt(discriminant) - stepDirection) / directionDirection;
            var alpha = curvature > 0 ? Math.Min(decrement / curvature, toBoundary) : toBoundary;
            step.AddScaled(alpha, direction);
            gain += alpha * (decrement - alpha * curvature / 2);
            stepStep += alpha * (2 * stepDirection + alpha * directionDirection);
            residual.AddScaled(-alpha, hessianDirection);
            if (alpha == toBoundary || residual.Dot(residual) <= residualTarget)
            {
                break;
            }

            preconditioner.Solve(residual, preconditioned);
            var beta = residual.Dot(preconditioned) / decrement;
            decrement *= beta;
            if (decrement < negligibleGain)
            {
                break;
            }

            direction.Scale(beta);
            direction.AddScaled(1, preconditioned);
            stepDirection = beta * (stepDirection + alpha * directionDirection);
            directionDirection = decrement + beta * beta * directionDirection;
        }

        return (gain, Math.Sqrt(stepStep));
    }

    private void Retract()
    {
        for (var pose = 0; pose < headings.Length; pose++)
        {
            candidate[pose] = headings[pose] * Rotation2.FromAngle(step[pose]);
        }
    }
}
