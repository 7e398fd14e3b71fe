// Loaded only for a bucket. Naming the four parts keeps the SDK's other commands out of the bundle.
export {
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  S3Client,
} from "@aws-sdk/client-s3";
