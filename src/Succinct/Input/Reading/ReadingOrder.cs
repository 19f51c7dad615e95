using Succinct.Input.Sources;
using Succinct.Input.Streams;

namespace Succinct.Input.Reading;

/// <summary>A file, by its index, and which of the worker's sinks is to take it.</summary>
internal sealed record ReadingStep(int File, int Sink);

/// <summary>One worker's share at a time: a file, or the neighbouring files of an archive.</summary>
internal sealed record ReadingTask(Archive? Archive, List<ReadingStep> Steps);

/// <summary>Divides the files between the workers' tasks, and orders those of each task.</summary>
/// <remarks>
/// A sink must get its files in the order of their documents, but a tar gives them in the order in which they were packed.
/// So its files are dealt to several sinks, each of which gets some that both orders agree on.
/// </remarks>
internal static class ReadingOrder
{
    /// <summary>About 2√n sinks serve n files in random order. When they run out, the tar is read once more for the rest.</summary>
    public const int MostSinks = 64;

    public static List<ReadingTask> Of(List<InputFile> files)
    {
        List<ReadingTask> tasks = [];
        for (int start = 0, end; start < files.Count; start = end)
        {
            Archive? archive = files[start].Member?.Archive;
            for (end = start + 1; archive is not null && end < files.Count && files[end].Member?.Archive == archive;)
            {
                end++;
            }

            tasks.Add(new ReadingTask(archive, archive is null ? [new ReadingStep(start, 0)] : Deal(PositionsOf(files[start..end]), start)));
        }

        return tasks;
    }

    /// <param name="positions">Where each file is stored.</param>
    /// <param name="first">The first file's index.</param>
    public static List<ReadingStep> Deal(int[] positions, int first = 0)
    {
        List<ReadingStep> steps = [], pass = [];
        List<int> lastOfSink = [];
        void EndPass()
        {
            steps.AddRange(pass.OrderBy(step => positions[step.File - first]));
            pass.Clear();
            lastOfSink.Clear();
        }

        foreach ((int file, int position) in positions.Index())
        {
            int sink = lastOfSink.FindIndex(last => last <= position);
            if (sink < 0)
            {
                if (lastOfSink.Count == MostSinks)
                {
                    EndPass();
                }

                sink = lastOfSink.Count;
                lastOfSink.Add(position);
            }

            lastOfSink[sink] = position;
            pass.Add(new ReadingStep(first + file, sink));
        }

        EndPass();
        return steps;
    }

    /// <summary>A zip gives its files in any order, as if they were all stored in one place.</summary>
    private static int[] PositionsOf(List<InputFile> members) => [.. members.Select(file => file.Member!.Archive.IsSequential ? file.Member.Position : 0)];
}
