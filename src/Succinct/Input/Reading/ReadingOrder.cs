using Succinct.Input.Sources;

namespace Succinct.Input.Reading;

/// <summary>Divides the files between the workers' tasks, and orders those of each task.</summary>
/// <remarks>
/// A sink must get its files in the order of their documents, but a tar gives them in the order in which they were packed.
/// So its files are dealt to several sinks, each of which gets some that both orders agree on.
/// </remarks>
internal static class ReadingOrder
{
    /// <summary>About 2√n sinks serve n files in random order. When they run out, the tar is read once more for the rest.</summary>
    public const int MostSinks = 64;

    /// <returns>The tasks. Each is one file or the neighbouring files of one archive, by index, with the worker's sink that is to take each.</returns>
    public static List<List<(int File, int Sink)>> Of(List<InputFile> files)
    {
        List<List<(int, int)>> tasks = [];
        for (int start = 0, end; start < files.Count; start = end)
        {
            for (end = start + 1; end < files.Count && files[start].Member is { } first && files[end].Member?.Archive == first.Archive;)
            {
                end++;
            }

            int[] positions = [.. files[start..end].Select(file => file.Member is { Archive.IsSequential: true } member ? member.Position : 0)];
            tasks.Add(Deal(positions).ConvertAll(step => (start + step.File, step.Sink)));
        }

        return tasks;
    }

    /// <param name="positions">Where each file is stored.</param>
    public static List<(int File, int Sink)> Deal(int[] positions)
    {
        List<(int File, int Sink)> steps = [], pass = [];
        List<int> lastOfSink = [];
        void EndPass()
        {
            steps.AddRange(pass.OrderBy(step => positions[step.File]));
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
            pass.Add((file, sink));
        }

        EndPass();
        return steps;
    }
}
