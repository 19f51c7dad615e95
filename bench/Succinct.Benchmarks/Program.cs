using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using Succinct.Benchmarks.Comparison;
using Succinct.Benchmarks.Kernels;

if (args is ["compare", .. string[] options])
{
    return CompareCommand.Run(options);
}

if (args is ["cores", .. string[] command])
{
    return Succinct.Benchmarks.CoreSimulation.Run(command);
}

if (args is not ["kernels", .. string[] filters])
{
    Console.Error.WriteLine("usage: kernels [BenchmarkDotNet options]\n       compare [--help]\n       cores COUNT COMMAND ARGUMENT...");
    return 2;
}

// Each kernel runs twice: as it ships, and with every hardware intrinsic switched off.
Job quick = Job.ShortRun.WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(120)).WithEvaluateOverhead(false);
IConfig config = DefaultConfig.Instance
    .AddJob(quick.WithId("vector").AsBaseline())
    .AddJob(quick.WithId("scalar").WithEnvironmentVariable("DOTNET_EnableHWIntrinsic", "0"))
    .HideColumns("EnvironmentVariables", "RatioSD");
var summaries = BenchmarkSwitcher.FromAssembly(typeof(BitKernels).Assembly).Run(filters.Length == 0 ? ["--filter", "*"] : filters, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
