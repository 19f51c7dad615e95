using System.CommandLine;

namespace Succinct.Benchmarks.Comparison;

/// <summary>Times whole processes side by side, and prints a Markdown table.</summary>
internal static class CompareCommand
{
    private static readonly Argument<string[]> Sets = new("SET")
    {
        Description = $"cohort, bits, letters, prose, {string.Join(", ", AwkwardSequences.Sets.Keys)}, or a folder whose FASTA files or subfolders are the databases",
        DefaultValueFactory = _ => DataSet.BuiltIn,
    };

    private static readonly Option<string[]> Tools = new("--tool") { Description = "Run only this tool; may be repeated", DefaultValueFactory = _ => Contender.Tools };
    private static readonly Option<int[]> Scales = new("--scale")
    {
        Description = "Multiplies the size of the generated sets; repeat it to measure growth. A cohort has 16 genomes for each unit",
        DefaultValueFactory = _ => [1],
    };

    private static readonly Option<string> Alphabet = new("--alphabet") { Description = "What a named folder holds", DefaultValueFactory = _ => "dna" };
    private static readonly Option<int> Limit = new("--limit") { Description = "Seconds after which a tool is stopped", DefaultValueFactory = _ => 300 };
    private static readonly Option<bool> Phases = new("--phases") { Description = "Also show what each tool prints on standard error" };

    public static int Run(string[] arguments)
    {
        Tools.AcceptOnlyFromAmong(Contender.Tools);
        Alphabet.AcceptOnlyFromAmong("dna", "protein", "text");
        Scales.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => int.TryParse(token.Value, out int scale) && scale < 1))
            {
                result.AddError("--scale must be at least 1.");
            }
        });
        var command = new RootCommand("Compares Succinct with its peers.") { Sets, Tools, Scales, Alphabet, Limit, Phases };
        command.SetAction(Compare);
        return command.Parse(arguments).Invoke(new InvocationConfiguration { ProcessTerminationTimeout = null });
    }

    private static int Compare(ParseResult parsed)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("succinct-compare");
        Console.CancelKeyPress += (_, _) => scratch.Delete(recursive: true);
        try
        {
            if (!File.Exists(Measurement.GnuTime))
            {
                throw new IOException($"{Measurement.GnuTime} is missing. On Debian: apt-get install time");
            }

            Console.WriteLine("| set | M letters | tool | seconds | peak MiB | lines |\n|---|--:|---|--:|--:|--:|");
            int failures = 0;
            foreach (string name in parsed.GetRequiredValue(Sets))
            {
                foreach (int scale in DataSet.IsGenerated(name) ? parsed.GetRequiredValue(Scales) : [1])
                {
                    var set = DataSet.Make(name, scale, parsed.GetRequiredValue(Alphabet), scratch.FullName);
                    failures += CompareOn(scale == 1 ? set : set with { Name = $"{set.Name} × {scale}" }, parsed, scratch.FullName);
                }
            }

            return failures == 0 ? 0 : 1;
        }
        catch (IOException exception)
        {
            Console.Error.WriteLine(exception.Message);
            return 1;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <returns>The number of tools that failed.</returns>
    private static int CompareOn(DataSet set, ParseResult parsed, string scratch)
    {
        long letters = set.Databases.SelectMany(File.ReadLines).Where(line => !line.StartsWith('>')).Sum(line => (long)line.Length);
        int failures = 0;
        foreach (Contender contender in parsed.GetRequiredValue(Tools).SelectMany(tool => Contender.For(tool, set, scratch)))
        {
            var run = Measurement.Of(contender.Command, parsed.GetValue(Limit), scratch);
            bool failed = run.ExitCode is not (0 or Measurement.TimedOut);
            string seconds = failed ? $"failed ({run.ExitCode})" : run.ExitCode == 0 ? $"{run.Seconds:F1}" : $"over {parsed.GetValue(Limit)}";
            Console.WriteLine($"| {set.Name} | {letters / 1e6:F1} | {contender.Name} | {seconds} | {run.PeakBytes >> 20:N0} | {(run.ExitCode == 0 && contender.PrintsAnswer ? $"{run.Lines:N0}" : "")} |");
            Console.Error.Write(failed || parsed.GetValue(Phases) ? run.Messages : "");
            failures += failed ? 1 : 0;
        }

        return failures;
    }
}
