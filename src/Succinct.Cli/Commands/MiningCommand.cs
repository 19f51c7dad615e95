using System.CommandLine;
using Succinct.Cli.Options;
using Succinct.Cli.Reporting;
using Succinct.Export;
using Succinct.Indexing;
using Succinct.Indexing.Construction;
using Succinct.Mining;
using Succinct.Mining.Criteria;
using Succinct.Sequences;
using Succinct.Sequences.Reading;

namespace Succinct.Cli.Commands;

/// <summary>What all mining commands share: read, index, mine, write, sum up. They differ in the predicate.</summary>
internal abstract class MiningCommand(string name, string description) : SuccinctCommand(name, description)
{
    private readonly InputFlags _input = new();
    private readonly PatternFlags _patterns = new();
    private readonly OutputFlags _output = new();
    private readonly ResourceFlags _resources = new();

    /// <summary>Whether the order of the databases matters, so that a table's positive label must be known.</summary>
    protected virtual bool NeedsPositive => false;

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        string[] arguments = _input.Databases(parsed);
        ReadOptions readOptions = _input.Read(parsed) with { NeedsPositive = NeedsPositive };
        MiningOptions options = _patterns.Read(parsed);
        CheckUsage(parsed, readOptions.Groups is null ? arguments.Length : null);
        using Destination destination = _output.Open(parsed, terminal, [.. arguments, readOptions.Groups?.Path]);
        using var reporter = new Reporter(terminal, _output.IsQuiet(parsed), destination.IsStandardOutput);
        var job = new Job(_resources.Threads(parsed), reporter, terminal.Cancellation);

        using Corpus corpus = CorpusReader.Read(arguments, readOptions, job);
        Criterion criterion = MakeCriterion(parsed, corpus.Databases);
        reporter.Warn(corpus.Report.Warnings);
        using SuffixIndex index = IndexBuilder.Build(corpus.Text, _resources.Index(parsed), job);
        IEnumerable<Pattern> patterns = Miner.Mine(new MiningTask(index, corpus.DatabaseOfDocument, corpus.Databases.Count, criterion, options), job);
        long count = destination.Write(stream => TsvWriter.Write(patterns, corpus.Databases, criterion, stream));
        reporter.Finish(() => [.. Summary.OfInput(corpus), Summary.OfIndex(index), .. Summary.OfResult(count, criterion, options)]);
    }

    /// <summary>Adds the command's own options, and after them the shared ones.</summary>
    protected void Declare(string databases, params Option[] own)
    {
        Array.ForEach(own, Add);
        _patterns.AddTo(this);
        _input.AddTo(this, databases);
        _output.AddTo(this);
        _resources.AddTo(this);
    }

    /// <summary>Refuses what can be refused before any file is read.</summary>
    /// <param name="parsed">The arguments.</param>
    /// <param name="databases">Their number of databases, where that is known already.</param>
    protected abstract void CheckUsage(ParseResult parsed, int? databases);

    protected abstract Criterion MakeCriterion(ParseResult parsed, IReadOnlyList<Database> databases);
}
