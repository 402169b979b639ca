using ActorStack.Crawler;
using Akka.Configuration;

namespace ActorStack.Cli.Shell;

/// <summary>
/// Starting is one long chain of things that are slow only the first time. While the main thread reads the command line, a second core
/// runs the later links of that chain once.
/// </summary>
internal static class WarmUp
{
    public static void Begin(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is [("crawl" or "fetch" or "download" or "render") and var command, ..])
        {
            new Thread(() => Run(isCrawl: command == "crawl")) { IsBackground = true, Name = "warm-up" }.Start();
        }
    }

    private static void Run(bool isCrawl)
    {
        try
        {
            // Akka compiles a regular expression to read its first duration.
            ConfigurationFactory.Default().GetTimeSpan("akka.actor.creation-timeout");
            if (isCrawl)
            {
                CrawlWarmUp.Run();
            }
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The real work meets the same fault, and reports it.
        }
    }
}
