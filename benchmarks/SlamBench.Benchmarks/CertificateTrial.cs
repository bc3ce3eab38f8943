using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>Which graphs the certificate proves, and what it costs beside <c>auto</c>'s solve.</summary>
internal static class CertificateTrial
{
    private const int Rounds = 9;

    public static void PrintCosts(string[] files)
    {
        List<string[]> rows = [];
        List<double> ratios = [];
        var auto = SolverCatalog.Find(SolverCatalog.Auto);
        foreach (var file in files)
        {
            var graph = GraphFile.Read(file, new() { RepairInformation = true }).RequireMeasurements();
            var estimate = auto.Solve(graph).Answer!;
            var certificate = Prove();
            WarmUp.UntilSteady(() => Prover.Run(graph, auto.Solve(graph).Answer!, asksAuto: false));

            var times = Enumerable.Range(0, Rounds)
                .Select(_ => (Solve: Workloads.Seconds(() => auto.Solve(graph)), Proof: Workloads.Seconds(() => Prove())))
                .ToList();
            var proof = times.Min(round => round.Proof);
            ratios.Add(proof / times.Min(round => round.Solve));
            rows.Add(
            [
                Path.GetFileNameWithoutExtension(file),
                graph.IsSpatial ? "3D" : "planar",
                Invariant($"{certificate.Chi2:G7}"),
                Invariant($"{certificate.LowerBound:G7}"),
                certificate.IsCertified ? "yes" : "no",
                Invariant($"{1e3 * proof:G3} ms"),
                Invariant($"{ratios[^1]:0.00}"),
            ]);

            Certificate Prove() => Prover.Run(graph, estimate, asksAuto: false);
        }

        string[] header = ["dataset", "space", "chi2", "bound", "proved", "time", "over auto's"];
        var note = Invariant($"Times are the least of {Rounds} alternating rounds. ")
            + Invariant($"The geometric mean of the ratios is {Math.Exp(ratios.Average(Math.Log)):0.00}.");
        Console.Write(Markdown.Of([new("The certificate", header, [.. rows], [note]) { TextColumns = 2 }]));
    }
}
